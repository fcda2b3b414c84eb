//! trie-rank against sorted vectors and exact binomials.

mod batches;
mod computed_nodes;
mod oracle;
mod shape_nodes;
mod table_nodes;
