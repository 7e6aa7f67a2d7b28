use super::*;
use gearkit_testing::sweep::{Case, Expect, sweep};

#[test]
fn sweep_redirect() {
    let world = World::default();
    let (site, rival) = (&Site::standard(&world), world.user());
    // Like a relayer, it sends the proof once more whatever it has heard. Of the seven executions,
    // the first two leave the bridge alike, and count as one stopping point.
    sweep("eth-proxy Redirect", &world, Expect::BatchDone, 6, || {
        let (to, before) = (world.user(), site.supply());
        let proof = site.mine(&[deposit(ERC20, to, 5)], 0);
        Case {
            action: site.redirect(&proof).untyped(),
            rival: site.proxy.call(rival, &redirect(&proof, site.bridge.id)).untyped(),
            open: open(&site.bridge),
            check: Box::new(move |_| {
                assert_eq!(site.supply(), before + site.balance(to));
                site.balance(to) == 5
            }),
        }
    });
}

#[test]
fn sweep_submit_receipt() {
    let world = World::default();
    let proxy = world.user();
    let site = &Site::new(&world, BUILTIN, Some(proxy));
    sweep("token-bridge SubmitReceipt", &world, Expect::Done, 4, || {
        let before = site.balance(proxy);
        let action = submission(&site.mine(&[deposit(ERC20, proxy, 5)], 0));
        Case {
            action: site.bridge.call(proxy, &action).untyped(),
            rival: site.bridge.call(proxy, &action).untyped(),
            // The bridge owns its mints, but it is the proxy's message that carries one on.
            open: Box::new(move |stranger| {
                open(&site.bridge)(stranger)
                    .into_iter()
                    .map(|(_, resume)| (proxy, resume))
                    .collect()
            }),
            check: Box::new(move |had_rival| {
                let minted = site.balance(proxy) - before;
                assert!(minted == 5 || (minted == 0 && !had_rival), "{minted} were minted");
                assert_eq!(site.supply(), before + minted);
                minted == 5
            }),
        }
    });
}

#[test]
fn sweep_request_bridging() {
    let world = World::default();
    let site = &Site::standard(&world);
    let (whale, next_nonce) = (site.holder_of(1_000_000), std::cell::Cell::new(0));
    // The builtin numbers its messages, so one more shows how many it has had since the last.
    let queued_since = &|| match site.send_back(whale, 1).run().reply {
        Ok(Ok(Event::BridgingRequested { nonce, .. })) => {
            nonce.as_u64() - next_nonce.replace(nonce.as_u64() + 1)
        }
        other => panic!("{other:?}"),
    };
    // Only three executions can be starved: from the request on, it runs on gas that was set aside.
    sweep("token-bridge RequestBridging", &world, Expect::Done, 3, || {
        let sender = world.user();
        site.token.send(whale, &ft::transfer(whale, sender, 10)).unwrap();
        let before = site.supply();
        Case {
            action: site.send_back(sender, 7).value(2 * VARA).untyped(),
            rival: site.send_back(sender, 6).untyped(),
            open: open(&site.bridge),
            check: Box::new(move |_| {
                let burnt = 10 - site.balance(sender);
                assert!([0, 6, 7].contains(&burnt), "{burnt} were burnt");
                assert_eq!(site.supply(), before - burnt);
                assert_eq!(queued_since(), u64::from(burnt > 0));
                assert_eq!(site.bridge.world.balance(site.bridge.id), VARA);
                burnt == 7
            }),
        }
    });
}

#[test]
fn sweep_request_bridging_that_the_builtin_refuses() {
    let world = World::default();
    let builtin = Unruly::new(&world, Standard::Fungible);
    builtin.behave(Behaviour::Panics);
    let site = &Site::new(&world, builtin.0.id, None);
    let sender = site.holder_of(10);
    sweep("token-bridge RequestBridging, refused", &world, Expect::Undone, 3, || Case {
        action: site.send_back(sender, 7).value(2 * VARA).untyped(),
        rival: site.send_back(sender, 6).untyped(),
        open: open(&site.bridge),
        check: Box::new(move |_| {
            assert_eq!((site.supply(), site.bridge.world.balance(site.bridge.id)), (10, VARA));
            assert_eq!(site.balance(sender), 10);
            false
        }),
    });
}

#[test]
fn sweep_request_bridging_on_terms() {
    let world = World::default();
    let site = &Site::standard(&world);
    let whale = site.holder_of(1_000_000);
    sweep("token-bridge RequestBridgingOnTerms", &world, Expect::Done, 3, || {
        let sender = world.user();
        site.token.send(whale, &ft::transfer(whale, sender, 20)).unwrap();
        let before = site.supply();
        // The sender could afford both, so only their shared id stops one.
        let request = |amount| site.bridge.call(sender, &site.on_terms(1, amount, VARA, u64::MAX));
        Case {
            action: request(7).value(2 * VARA).untyped(),
            rival: request(6).value(VARA).untyped(),
            open: open(&site.bridge),
            check: Box::new(move |_| {
                let burnt = 20 - site.balance(sender);
                assert!([0, 6, 7].contains(&burnt), "{burnt} were burnt");
                assert_eq!(site.supply(), before - burnt);
                burnt == 7
            }),
        }
    });
}
