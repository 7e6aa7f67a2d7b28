# One hand of draw-card with a deck of eight. A client computes the Secret steps. These were made
# beforehand, so anyone can read these cards.
#   dist/gearkit run examples/game-table.yaml
accounts: {alice: //Alice, bob: //Bob, owner: //Charlie}

programs:
  - id: 1
    name: table
    path_to_wasm: ../dist/game_table.opt.wasm
    path_to_meta: ../dist/game_table.meta.txt
    payload: {secret_timeout: 300000, config: {ante: 5 VARA, ranks: 2, rake: 100, action_timeout: 300000}}

invariants:
  - name: it holds the players' stacks and the rake
    at_least:
      - balance: {program: 1}
      - sum: [1 VARA, {program: 1, path: table.held}, {program: 1, path: table.rake}]

transactions:
  - {type: upload_program, program: 1, account: owner}
  - {type: send_message, program: 1, account: alice, payload: Join, value: 100 VARA}
  - {type: send_message, program: 1, account: bob, payload: Join, value: 100 VARA}
  - {type: send_message, program: 1, account: alice, payload: {Play: {ReadyFor: {hands: 0, opponent: $account bob, bonus: 0}}}}
  - {type: send_message, program: 1, account: bob, payload: {Play: {ReadyFor: {hands: 0, opponent: $account alice, bonus: 0}}}}

  # Each masks and shuffles the deck, and commits to the seed that it used.
  - type: send_message
    program: 1
    account: alice
    payload:
      Secret:
        Shuffle:
          random_id: 0
          commitment: 0xf5139de93f71742569320223903e605e00fb1f0316e0e6c751a9286bf9c4a20c
          deck:
            - 0x6a76d9465981d7c60ad42481b5ba683f104e91687f5f1378898527903cce4737
            - 0xb46e9384bb4b6d0a9f2969fb9d4302f7db1e1f02d04cd21b2c50cf744e88fc19
            - 0x14d5a8e7abf05581955637a848a3a5b32690b64c2864b2c4ed685362308e6c49
            - 0xa21253709b43bf04b998156623c3991ccde31d512423a89256f974de37582644
            - 0x7ce85f028391317f1b603b73cd4ac7b3eaa63b002ef6f04a718232e4e7c5c452
            - 0x9a5278ef36507607a625396d51f4ad5da2e4dbd4b08edeac0a478a6c44d2ce1e
            - 0x4ce8a3adc3746ce17b792a6078e06782971be2c39b98f5369bfb7393ac0f4e77
            - 0x5cbe9e6fc0792921a3eb5426b833ab62c69f68e46b3a00b6d6a236c0d2e6fd15
  - type: send_message
    program: 1
    account: bob
    payload:
      Secret:
        Shuffle:
          random_id: 0
          commitment: 0xf7abb243020050e60693029a2576257e282d466d6ecc301e187b155540b00b6c
          deck:
            - 0x3427ac05960a23041f010122adf8b80a4166c2671b53f6cd791d9ed35359c173
            - 0x0aa38f495781da339e8bed6ee31640a39807f7df719f5b6ef5a2fc511c14ef20
            - 0xc06ddeebf6cda7f299a4e4a0af543bf5e8dff2812b1733aa35f5183fbeeaa046
            - 0xd6affbd140230dab0cdd9f400e6c624b08eea4d0205a68e609e4544653d69928
            - 0x9e92e1360c037c9f82fba76ee34cb988cb03d757ba8dbd9fb30edf942decfa68
            - 0x48e012aef2cf52ebb5a50460240ddf87c7e48d6bc2d576c3705380ff9faf184e
            - 0x040e4a766ee3ea7cc6b6c4429c0e5ccbb0467f11e6ab60316bd71cf09d031330
            - 0x9ef4e1007c769bc73fa0c012ee08434c7b324ad3257e0dfa9e62eb4764560e47

  # Each takes its mask off the other's card, which only its owner can then read.
  - {type: send_message, program: 1, account: bob, payload: {Secret: {Unmask: {random_id: 0, points: [0x7ce85f028391317f1b603b73cd4ac7b3eaa63b002ef6f04a718232e4e7c5c452]}}}}
  - {type: send_message, program: 1, account: alice, payload: {Secret: {Unmask: {random_id: 0, points: [0x00ee8708f64611af76c5b722ce6c27dfda97ac4ee4dfaebda62bb3c4dcc3062a]}}}}

  # Alice raises over Bob's ante. His check matches nothing, and his call only what he names.
  - {type: send_message, program: 1, account: alice, payload: {Play: {Bet: {hands: 0, facing: 5 VARA, choice: {Raise: 20 VARA}}}}}
  - {type: send_message, program: 1, account: bob, payload: {Play: {CallUpTo: 0}}, expect: {Err: {Game: TermsChanged}}}
  - {type: send_message, program: 1, account: bob, payload: {Play: {CallUpTo: 20 VARA}}}

  # Both open their seeds, and find no fault with the other's steps. Bob has the higher card.
  - {type: send_message, program: 1, account: alice, payload: {Secret: {Open: {random_id: 0, seed: 0xd61f319755f2acdc3cec62ff396a45d0ac9996e1409618a93f5df9235ba0ee54}}}}
  - {type: send_message, program: 1, account: bob, payload: {Secret: {Open: {random_id: 0, seed: 0xbfebf4ae87e85aa185972fc8c4e928290541dc668dc71f080a2a52066d19562d}}}}
  - {type: send_message, program: 1, account: alice, payload: {Secret: {Audit: {random_id: 0, accusation: null}}}}
  - {type: send_message, program: 1, account: bob, payload: {Secret: {Audit: {random_id: 0, accusation: null}}}}
  - {type: read_state, program: 1, function: last_hand, expect: {winner: $account bob, pot: 50 VARA}}
  - {type: send_message, program: 1, account: bob, payload: Leave, expect: {Ok: {Handled: {payouts: [[$account bob, 124.5 VARA]]}}}}
