//! The message queue's Solidity interface.

use alloy_sol_types::SolError;

alloy_sol_types::sol! {
    struct VaraMessage { uint256 nonce; bytes32 source; address destination; bytes payload; }

    function processMessage(
        uint256 blockNumber, uint256 totalLeaves, uint256 leafIndex, VaraMessage message, bytes32[] proof
    );
    function isProcessed(uint256 messageNonce) returns (bool);
    function getMerkleRoot(uint256 blockNumber) returns (bytes32);
    function submitMerkleRoot(uint256 blockNumber, bytes32 merkleRoot);

    event MerkleRoot(uint256 blockNumber, bytes32 merkleRoot);

    error EmergencyStop();
    error InvalidMerkleProof();
    error MerkleRootAlreadySet(uint256 blockNumber);
    error MerkleRootNotFound(uint256 blockNumber);
    error MessageAlreadyProcessed(uint256 messageNonce);
    error NotRootSupplier();
}

/// The name of the message queue's error in `data`.
pub fn name_of_revert(data: &[u8]) -> Option<String> {
    fn entry<E: SolError>() -> ([u8; 4], &'static str) {
        (E::SELECTOR, E::SIGNATURE)
    }
    let known = [
        entry::<EmergencyStop>(),
        entry::<InvalidMerkleProof>(),
        entry::<MerkleRootAlreadySet>(),
        entry::<MerkleRootNotFound>(),
        entry::<MessageAlreadyProcessed>(),
        entry::<NotRootSupplier>(),
    ];
    let (_, signature) = known.iter().find(|(selector, _)| data.starts_with(selector))?;
    signature.split('(').next().map(Into::into)
}
