# Sell 1,000 tokens of 18 decimals for ten minutes, at a price that rises every minute.
#   dist/gearkit run examples/crowdsale.yaml
accounts: {alice: //Alice, bob: //Bob, carol: //Charlie}

programs:
  - id: 1
    name: token
    path_to_wasm: ../dist/fungible_token.opt.wasm
    path_to_meta: ../dist/fungible_token.meta.txt
    payload: {name: Gold, symbol: GLD, decimals: 18}
  - id: 2
    name: sale
    path_to_wasm: ../dist/crowdsale.opt.wasm
    path_to_meta: ../dist/crowdsale.meta.txt
    payload: {token_address: $program 1, owner: $account alice}

invariants:
  - name: it holds the tokens that it owes
    at_least:
      - {program: 1, query: {BalanceOf: $program 2}}
      - sum:
          - {program: 2, query: {Unclaimed: $account alice}}
          - {program: 2, query: {Unclaimed: $account bob}}
          - {program: 2, query: {Unclaimed: $account carol}}
  - name: it sells no more than its goal
    at_least:
      - {program: 2, path: sale.tokens_goal}
      - {program: 2, path: sale.tokens_sold}
      - sum: [{program: 2, path: token_holders.*.1}]

transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: upload_program, program: 2, account: alice}
  - {type: send_message, program: 1, account: alice, payload: {Mint: {tx_id: null, to: $account alice, amount: 1000e18}}}

  # The owner approves the sale, and the start takes the tokens into escrow. Prices are for a whole token.
  - {type: send_message, program: 1, account: alice, payload: {Approve: {tx_id: null, to: $program 2, amount: 1000e18}}}
  - type: send_message
    program: 2
    account: alice
    payload:
      StartSalePerUnit:
        duration: 600000
        start_price: 1 VARA
        tokens_goal: 1000e18
        price_increase_step: 0.5 VARA
        time_increase_step: 60000
        unit: 1e18

  # A buyer names how much it wants in all, its highest price and a deadline, here in the year 2100.
  - type: send_message
    program: 2
    account: bob
    payload: {BuyUpTo: {total: 100e18, max_price: 1 VARA, deadline: 4102444800000}}
    value: 120 VARA
    expect: {Bought: {change: 20 VARA}}
  - {type: advance, blocks: 20}
  - {type: read_state, program: 2, function: current_price, expect: 1.5 VARA}
  - type: send_message
    program: 2
    account: carol
    payload: {BuyUpTo: {total: 100e18, max_price: 1 VARA, deadline: 4102444800000}}
    value: 150 VARA
    expect_error: TermsChanged
  - type: send_message
    program: 2
    account: carol
    payload: {BuyUpTo: {total: 100e18, max_price: 1.5 VARA, deadline: 4102444800000}}
    value: 150 VARA
  - {type: send_message, program: 2, account: alice, payload: EndSale, expect_error: SaleNotOver}

  # Once the time is up, a buyer need not wait for the owner.
  - {type: advance, blocks: 200}
  - {type: send_message, program: 2, account: bob, payload: Claim}

  # EndSale pays the other buyers, and gives the owner the rest and the price of all that was delivered.
  - {type: send_message, program: 2, account: alice, payload: EndSale, expect: SaleEnded}
  - {type: read_state, program: 1, function: balance_of, args: [$account carol], expect: 100e18}
  - {type: read_state, program: 1, function: balance_of, args: [$account alice], expect: 800e18}
