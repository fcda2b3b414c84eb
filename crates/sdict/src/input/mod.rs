//! Reading files as people have them.
//!
//! [`Source`] undoes compression, and [`Format`] tells text from the binary formats. Text then
//! passes through these stages: `lines` and `encoding` make lines; `record` splits them into cells;
//! `dialect`, `header` and `columns` work out the table's shape from a `sample` of its first rows;
//! and [`Table`] gives keys and values. Whatever a stage skips or assumes, it says in a remark.
//! `doubts` warns of shapes that have another reading, and `advice` finds that reading for a table
//! that is refused.

mod advice;
mod binary;
mod cells;
mod checksums;
mod columns;
mod comments;
mod compressed;
mod dialect;
mod doubts;
mod encoding;
mod foreign;
mod format;
mod header;
mod lines;
mod list;
mod names;
mod npy;
mod options;
mod queries;
mod record;
mod roaring;
mod sample;
mod skipped;
mod source;
mod syntax;
mod table;

pub use binary::read_binary_keys;
pub use format::Format;
pub use npy::npy_header;
pub use options::{Column, EmptyValues, TableOptions, TextOptions};
pub use queries::Queries;
pub use source::Source;
pub use syntax::Delimiter;
pub use table::{Row, Table};
