//! Reading files as people have them.
//!
//! Bytes pass through these stages: [`Source`] undoes gzip; `lines` and `encoding` make text;
//! `record` splits it into cells; `dialect`, `header` and `columns` work out the table's shape from
//! its first rows; and [`Table`] gives keys and values. Whatever a stage skips or assumes, it says
//! in its notes.

mod binary;
mod columns;
mod dialect;
mod encoding;
mod header;
mod lines;
mod names;
mod options;
mod queries;
mod record;
mod skipped;
mod source;
mod table;

pub use binary::{Format, read_binary_keys};
pub use options::{Column, EmptyValues, TableOptions, TextOptions};
pub use queries::Queries;
pub use record::Delimiter;
pub use source::Source;
pub use table::{Row, Table};
