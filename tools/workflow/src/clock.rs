//! `$now`, `$now + 5min` and `$now - 1h 30min`.

use gearkit_chain::BLOCK_MS;
use gearkit_codec::{Error, Result, quoted, scalars};

const UNITS: [(&[&str], u64); 7] = [
    (&["", "ms"], 1),
    (&["s", "sec", "secs", "second", "seconds"], 1_000),
    (&["min", "mins", "minute", "minutes"], 60_000),
    (&["h", "hour", "hours"], 3_600_000),
    (&["d", "day", "days"], 86_400_000),
    (&["w", "week", "weeks"], 604_800_000),
    (&["block", "blocks"], BLOCK_MS),
];

/// What follows `$now`, if the whole of `text` is a time. Within other words it stays text.
pub fn offset_in(text: &str) -> Option<&str> {
    let rest = text.trim().strip_prefix("$now")?.trim_start();
    (rest.is_empty() || rest.starts_with(['+', '-'])).then_some(rest)
}

/// `now`, moved by an offset such as `+ 5min`.
pub fn shifted(now: u64, offset: &str) -> Result<u64> {
    let refuse = |why: &str| Error::new(format!("{} {why}", quoted(&format!("$now {offset}"))));
    let malformed =
        || refuse("is not a time; write a whole number and ms, s, min, h, d, w or blocks");
    let (mut time, mut sign, mut rest) = (i128::from(now), 1, offset);
    while !rest.is_empty() {
        let signed = rest.strip_prefix(['+', '-']);
        if signed.is_some() {
            sign = if rest.starts_with('-') { -1 } else { 1 };
        }
        let (number, after) = take(signed.unwrap_or(rest), |c| c.is_ascii_digit() || c == '_');
        let (unit, after) = take(after, |c| c.is_ascii_alphabetic());
        // `1h 30` and `5 000` do not mean milliseconds.
        let is_alone = signed.is_some() && (after.is_empty() || after.starts_with(['+', '-']));
        let size = UNITS.iter().find(|(names, _)| names.contains(&&*unit.to_ascii_lowercase()));
        let (_, size) = size.filter(|_| is_alone || !unit.is_empty()).ok_or_else(malformed)?;
        let count = scalars::integer::<u64>(number).map_err(|_| malformed())?;
        time = time.saturating_add(sign * i128::from(count) * i128::from(*size));
        rest = after;
    }
    u64::try_from(time).map_err(|_| refuse("is out of range"))
}

fn take(text: &str, wanted: impl Fn(char) -> bool) -> (&str, &str) {
    let text = text.trim_start();
    let (taken, rest) = text.split_at(text.find(|c| !wanted(c)).unwrap_or(text.len()));
    (taken, rest.trim_start())
}
