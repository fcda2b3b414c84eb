//! trie-rank against sorted vectors and exact binomials.

mod oracle;
mod table_nodes;
