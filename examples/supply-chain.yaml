# Take one item from its producer to a consumer. The second delivery is late, and costs half its price.
#   dist/gearkit run examples/supply-chain.yaml
accounts: {producer: //Alice, distributor: //Bob, retailer: //Charlie, consumer: //Dave}

programs:
  - id: 1
    name: money
    path_to_wasm: ../dist/fungible_token.opt.wasm
    path_to_meta: ../dist/fungible_token.meta.txt
    payload: {name: Gold, symbol: GLD, decimals: 0}
  - id: 2
    name: nft
    path_to_wasm: ../dist/nft.opt.wasm
    path_to_meta: ../dist/nft.meta.txt
    payload: {collection: {name: Coffee, description: One token a sack}, config: {max_mint_count: null}}
  - id: 3
    name: chain
    path_to_wasm: ../dist/supply_chain.opt.wasm
    path_to_meta: ../dist/supply_chain.meta.txt
    payload:
      producers: [$account producer]
      distributors: [$account distributor]
      retailers: [$account retailer]
      ft_program: $program 1
      nft_program: $program 2

invariants:
  - name: supply adds up
    equal:
      - {program: 1, path: total_supply}
      - sum: [{program: 1, path: balances.*.1}]
  - name: each item is an NFT
    equal:
      - count: {program: 3, path: items}
      - count: {program: 2, path: owner_by_id}
  - name: it keeps no value
    equal:
      - balance: {program: 3}
      - 1 VARA

transactions:
  - {type: upload_program, program: 1, account: producer}
  - {type: upload_program, program: 2, account: producer}
  - {type: upload_program, program: 3, account: producer}
  - {type: send_message, program: 2, account: producer, payload: {GrantMinterRole: {to: $program 3}}}
  - type: send_message
    program: 1
    account: producer
    payload:
      MintBatch: {tx_id: null, recipients: [[$account distributor, 100], [$account retailer, 200], [$account consumer, 300]]}

  # Producer to distributor. A seller approves the NFT, and a buyer the price. An order names its price,
  # and an answer its order.
  - type: send_message
    program: 3
    account: producer
    payload: {Produce: {token_metadata: {name: Sack 1, description: Green beans, media: "", reference: ""}}}
  - {type: send_message, program: 2, account: producer, payload: {Approve: {to: $program 3, token_id: 0}}}
  - {type: send_message, program: 3, account: producer, payload: {PutUpForSaleByProducer: {item_id: 0, price: 100}}}
  - {type: send_message, program: 1, account: distributor, payload: {Approve: {tx_id: null, to: $program 3, amount: 100}}}
  - {type: send_message, program: 3, account: distributor, payload: {PurchaseAt: {item_id: 0, price: 100, delivery_time: 60000}}}
  - {type: send_message, program: 3, account: producer, payload: {AnswerOrder: {item_id: 0, buyer: $account distributor, delivery_time: 60000, approve: true}}}
  - {type: send_message, program: 3, account: producer, payload: {ShipByProducer: 0}}
  - {type: send_message, program: 3, account: distributor, payload: {ReceiveByDistributor: 0}}
  - {type: read_state, program: 1, function: balance_of, args: [$account producer], expect: 100}

  # Distributor to retailer, in 93 seconds where 60 were agreed.
  - {type: send_message, program: 3, account: distributor, payload: {ProcessByDistributor: 0}}
  - {type: send_message, program: 3, account: distributor, payload: {PackageByDistributor: 0}}
  - {type: send_message, program: 2, account: distributor, payload: {Approve: {to: $program 3, token_id: 0}}}
  - {type: send_message, program: 3, account: distributor, payload: {PutUpForSaleByDistributor: {item_id: 0, price: 200}}}
  - {type: send_message, program: 1, account: retailer, payload: {Approve: {tx_id: null, to: $program 3, amount: 200}}}
  - {type: send_message, program: 3, account: retailer, payload: {PurchaseAt: {item_id: 0, price: 200, delivery_time: 60000}}}
  - {type: send_message, program: 3, account: distributor, payload: {AnswerOrder: {item_id: 0, buyer: $account retailer, delivery_time: 60000, approve: true}}}
  - {type: send_message, program: 3, account: distributor, payload: {ShipByDistributor: 0}}
  - {type: advance, blocks: 30}
  - {type: send_message, program: 3, account: retailer, payload: {ReceiveByRetailer: 0}}
  - {type: read_state, program: 1, function: balance_of, args: [$account retailer], expect: 100}

  # Retailer to consumer, at once.
  - {type: send_message, program: 2, account: retailer, payload: {Approve: {to: $program 3, token_id: 0}}}
  - {type: send_message, program: 3, account: retailer, payload: {PutUpForSaleByRetailer: {item_id: 0, price: 300}}}
  - {type: send_message, program: 1, account: consumer, payload: {Approve: {tx_id: null, to: $program 3, amount: 300}}}
  - {type: send_message, program: 3, account: consumer, payload: {PurchaseAt: {item_id: 0, price: 300, delivery_time: 0}}}
  - {type: read_state, program: 2, function: owner_of, args: [0], expect: $account consumer}
  - {type: read_state, program: 3, function: item_info, args: [0], expect: {state: PurchasedByConsumer}}
