// SPDX-License-Identifier: MIT
pragma solidity ^0.8.30;

// The Ethereum side of the bridge, for tests. It is not meant to hold real assets.

contract Token {
    mapping(address => uint256) public balanceOf;
    mapping(address => mapping(address => uint256)) public allowance;
    uint256 public totalSupply;

    event Transfer(address indexed from, address indexed to, uint256 amount);
    event Approval(address indexed owner, address indexed spender, uint256 amount);

    constructor(address holder, uint256 supply) {
        balanceOf[holder] = totalSupply = supply;
        emit Transfer(address(0), holder, supply);
    }

    function approve(address spender, uint256 amount) external returns (bool) {
        allowance[msg.sender][spender] = amount;
        emit Approval(msg.sender, spender, amount);
        return true;
    }

    function transfer(address to, uint256 amount) external returns (bool) {
        return move(msg.sender, to, amount);
    }

    function transferFrom(address from, address to, uint256 amount) external returns (bool) {
        allowance[from][msg.sender] -= amount;
        return move(from, to, amount);
    }

    function move(address from, address to, uint256 amount) private returns (bool) {
        balanceOf[from] -= amount;
        balanceOf[to] += amount;
        emit Transfer(from, to, amount);
        return true;
    }
}

interface Recipient {
    function handleMessage(bytes32 source, bytes calldata payload) external;
}

/// Delivers each message of the Gear chain's queue once. It trusts one account for the roots.
contract MessageQueue {
    struct VaraMessage {
        uint256 nonce;
        bytes32 source;
        address destination;
        bytes payload;
    }

    address private immutable rootSupplier = msg.sender;
    mapping(uint256 blockNumber => bytes32) public getMerkleRoot;
    mapping(uint256 nonce => bool) public isProcessed;

    event MerkleRoot(uint256 blockNumber, bytes32 merkleRoot);
    event MessageProcessed(uint256 blockNumber, bytes32 messageHash, uint256 nonce, address destination);

    error InvalidMerkleProof();
    error MerkleRootAlreadySet(uint256 blockNumber);
    error MerkleRootNotFound(uint256 blockNumber);
    error MessageAlreadyProcessed(uint256 nonce);
    error NotRootSupplier();

    function submitMerkleRoot(uint256 blockNumber, bytes32 root) external {
        require(msg.sender == rootSupplier, NotRootSupplier());
        require(getMerkleRoot[blockNumber] == 0, MerkleRootAlreadySet(blockNumber));
        getMerkleRoot[blockNumber] = root;
        emit MerkleRoot(blockNumber, root);
    }

    function processMessage(
        uint256 blockNumber,
        uint256 totalLeaves,
        uint256 leafIndex,
        VaraMessage calldata message,
        bytes32[] calldata proof
    ) external {
        require(!isProcessed[message.nonce], MessageAlreadyProcessed(message.nonce));
        require(getMerkleRoot[blockNumber] != 0, MerkleRootNotFound(blockNumber));
        bytes32 leaf = keccak256(abi.encodePacked(message.nonce, message.source, message.destination, message.payload));
        require(rootFrom(leaf, leafIndex, totalLeaves, proof) == getMerkleRoot[blockNumber], InvalidMerkleProof());
        isProcessed[message.nonce] = true;
        Recipient(message.destination).handleMessage(message.source, message.payload);
        emit MessageProcessed(blockNumber, leaf, message.nonce, message.destination);
    }

    function rootFrom(bytes32 node, uint256 index, uint256 width, bytes32[] calldata proof)
        private
        pure
        returns (bytes32)
    {
        require(index < width, InvalidMerkleProof());
        uint256 used;
        for (; width > 1; (index, width) = (index / 2, (width + 1) / 2)) {
            if (index % 2 == 1) node = keccak256(abi.encode(proof[used++], node));
            else if (index + 1 < width) node = keccak256(abi.encode(node, proof[used++]));
        }
        require(used == proof.length, InvalidMerkleProof());
        return node;
    }
}

/// Holds one ERC-20 while it is on the Gear chain.
contract Locker is Recipient {
    address private immutable deployer = msg.sender;
    address private immutable queue;
    Token private immutable token;
    /// The token-bridge program, whose init needs this contract's address first.
    bytes32 public bridge;

    event BridgingRequested(address indexed from, bytes32 indexed to, address indexed token, uint256 amount);

    constructor(address queue_, Token token_) {
        (queue, token) = (queue_, token_);
    }

    function connect(bytes32 bridge_) external {
        require(msg.sender == deployer && bridge == 0, "only the deployer connects, and once");
        bridge = bridge_;
    }

    /// It refuses what the program could not mint, which would stay locked.
    function lock(bytes32 to, uint256 amount) public {
        require(bridge != 0, "no bridge is connected");
        require(to != 0 && amount > 0, "the recipient or the amount is zero");
        require(token.transferFrom(msg.sender, address(this), amount));
        require(token.balanceOf(address(this)) <= type(uint128).max, "the amount is too large");
        emit BridgingRequested(msg.sender, to, address(token), amount);
    }

    function lockEach(bytes32 to, uint256 amount, uint256 times) external {
        for (; times > 0; times--) lock(to, amount);
    }

    function handleMessage(bytes32 source, bytes calldata payload) external {
        require(msg.sender == queue && source == bridge && bridge != 0, "not the bridge's message");
        require(payload.length == 104 && address(bytes20(payload[52:72])) == address(token), "not this token");
        require(token.transfer(address(bytes20(payload[32:52])), uint256(bytes32(payload[72:104]))));
    }
}
