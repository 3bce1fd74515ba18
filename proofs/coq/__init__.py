"""The formal proofs, and certificates written as Coq text. docs/coq.md says what they prove."""
