//! What someone without the checkout uses. `scripts/try-install.sh` compiles it all too.

use super::*;
use std::path::Path;

fn in_folder(folder: &Path, program: impl AsRef<std::ffi::OsStr>, arguments: &[&str]) -> Output {
    finish(Command::new(program).args(arguments).current_dir(folder))
}

#[test]
fn the_archive_runs_its_demo_with_no_rust() {
    let folder = TempDir::new().unwrap();
    let mut package = Command::new("../scripts/package.sh");
    let archive =
        finish(package.arg(folder.path()).env("GIT_URL", "https://git.example/gearkit")).stdout;
    assert_eq!(in_folder(folder.path(), "tar", &["-xzf", archive.trim()]).status, 0);
    let root = folder.path().join("somewhere else");
    fs::rename(archive.trim().trim_end_matches(".tar.gz"), &root).unwrap();

    let tools = TempDir::new().unwrap();
    std::os::unix::fs::symlink("/usr/bin/dirname", tools.path().join("dirname")).unwrap();
    let demo = finish(
        Command::new(root.join("demo.sh")).env_clear().env("PATH", tools.path()).current_dir("/"),
    );
    assert_eq!(
        (demo.status, demo.stdout.matches("steps went as the file expects").count()),
        (0, 2),
        "{}",
        demo.stderr
    );
    let names = |folder: &Path| {
        let files = fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap())
            .filter(|entry| entry.path().is_file());
        files.map(|entry| entry.file_name()).collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!(names(&root.join("dist")), names(&dist()));

    assert_eq!(in_folder(&root, root.join("dist/gearkit"), &["new", "shop"]).status, 0);
    let manifest = fs::read_to_string(root.join("shop/Cargo.toml")).unwrap();
    assert!(
        manifest.contains("gearkit-testing = { git = \"https://git.example/gearkit\", rev = \""),
        "{manifest}"
    );
}

#[test]
fn a_new_contract_has_three_crates_under_its_own_name() {
    let folder = TempDir::new().unwrap();
    let new = |arguments: &[&str]| {
        in_folder(folder.path(), dist().join("gearkit"), &[&["new"], arguments].concat())
    };
    assert_eq!(new(&["game-coin2", "--git", "ssh://git@git.example/gearkit"]).status, 0);
    let root = folder.path().join("game-coin2");
    let workspace = &in_folder(
        &root,
        env!("CARGO"),
        &["metadata", "--no-deps", "--offline", "--format-version", "1"],
    )
    .steps(0)[0];
    let crates: Vec<_> = workspace["packages"]
        .as_array()
        .unwrap()
        .iter()
        .map(|package| (package["name"].as_str().unwrap(), package["metadata"].is_null()))
        .collect();
    assert_eq!(crates, [("game-coin2-io", true), ("game-coin2", true), ("game-coin2-state", true)]);
    let leftovers = in_folder(
        &root,
        "grep",
        &["-rilE", "--exclude=Cargo.lock", "my.?token|fixture|\\{ SOURCE", "."],
    );
    assert_eq!((leftovers.status, &*leftovers.stdout), (1, ""));

    // The template's own build stands in for the new one's.
    fs::create_dir(root.join("dist")).unwrap();
    for end in ["opt.wasm", "meta.txt", "meta.wasm"] {
        fs::copy(
            dist().join(format!("fixtures/my_token.{end}")),
            root.join(format!("dist/game_coin2.{end}")),
        )
        .unwrap();
    }
    assert_eq!(
        in_folder(&root, dist().join("gearkit"), &["run", "workflow.yaml", "--json"])
            .steps(0)
            .len(),
        4
    );
    let check = ["check", "workflow.yaml", "--seed", "1", "--runs", "100"];
    let check = in_folder(&root, dist().join("gearkit"), &check);
    assert!(check.status == 0 && !check.stdout.contains("no `invariants`"), "{}", check.stdout);

    new(&["game-coin2", "--git", "file:///a"]).assert_unusable("cannot create game-coin2");
    for (name, cause) in [
        ("My Token", "starts with a letter"),
        ("2fa", "starts with a letter"),
        ("a--b", "single -"),
        ("..", "starts with a letter"),
        ("nft", "name of a library"),
        ("my-state", "-state"),
    ] {
        new(&[name]).assert_unusable(cause);
    }
    new(&["coin", "--git", "../gearkit"]).assert_unusable("takes a URL");
    let with_token = new(&["coin", "--git", "https://hunter2@git.example/gearkit"]);
    with_token.assert_unusable("password or a token");
    assert!(!with_token.stderr.contains("hunter2") && !folder.path().join("coin").exists());
}

/// Checks a command's help and its subcommands', and gives all their names.
fn commands(path: &[&str]) -> Vec<String> {
    let help = gearkit(&[path, &["--help"]].concat()).stdout;
    let example =
        help.split_once("\nExample:\n").unwrap_or_else(|| panic!("{path:?} has no example")).1;
    assert!(example.contains(&[&["gearkit"], path].concat().join(" ")), "{path:?}: {example}");
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next());
    let names = listed.filter(|name| *name != "help");
    names
        .flat_map(|name| [vec![name.to_owned()], commands(&[path, &[name]].concat())].concat())
        .collect()
}

#[test]
fn every_command_has_an_example_and_is_completed() {
    let names = commands(&[]);
    assert!(names.len() > 25, "{names:?}");
    for shell in ["bash", "zsh", "fish"] {
        let script = gearkit(&["completions", shell]).stdout;
        assert!(names.iter().all(|name| script.contains(name.as_str())), "{shell}");
    }
    let press_tab = r#"source <(./gearkit completions bash); COMP_WORDS=(gearkit guess pl) COMP_CWORD=2; _gearkit gearkit pl guess; echo "${COMPREPLY[@]}""#;
    assert_eq!(in_folder(&dist(), "bash", &["-c", press_tab]).stdout, "play\n");
}
