//! The `solide` binary.

fn main() {}
