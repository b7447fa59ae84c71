//! The serde forms of problems (`hyp/1`) and solutions (`hyp-result/1`).
