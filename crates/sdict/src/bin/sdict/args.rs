//! The commands and their flags.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use any_dict::{Checksum, Options, Universe};
use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use sdict::input::{Format, TableOptions, TextOptions};
use succinct_dict::{Layout, ValueCoding};

const EXAMPLES: &str = "\
Examples:
  sdict build elements.csv -o elements.sdict    a map from two columns
  sdict get elements.sdict 26 200               look up two keys
  seq 0 3 999 | sdict build - -o thirds.sdict   a set from standard input
  sdict info thirds.sdict                       its size beside the optimum

Exit status: 0 for success (an absent key too), 1 for bad data, 2 for bad usage.";

const BUILD_EXAMPLES: &str = "\
Examples:
  sdict build keys.txt.gz -o keys.sdict --universe 2^40
  sdict build users.csv -o users.sdict --key id --value country
  sdict build blocklist.txt -o blocked.sdict --key 1 --strict
  sdict build urls.txt.zst -o urls.sdict --key-format text
  sdict build bitmap.bin -o bitmap.sdict --layout exact
  sdict build --sequence genome.txt -o genome.sdict";

const GET_EXAMPLES: &str = "\
Prints KEY<tab>no or KEY<tab>yes, and then <tab>VALUE for a map or <tab>SYMBOL for a sequence.

Examples:
  sdict get keys.sdict 17 0x2a
  sdict get keys.sdict < queries.txt";

const HASH_EXAMPLES: &str = "\
Prints KEY<tab>yes<tab>NUMBER for a key and KEY<tab>no<tab>NUMBER for a non-key.

Examples:
  sdict hash keys.sdict 17 18";

const DUMP_EXAMPLES: &str = "\
Examples:
  sdict dump users.sdict --guard-formulas > users.csv
  sdict dump keys.sdict --format roaring -o keys.bin";

/// Sets, maps and sequences in almost exactly the minimum of space, queried in place
#[derive(Parser)]
#[command(name = "sdict", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

/// Ends the process as for any bad usage, where the flags alone do not show it.
pub fn usage_error(message: &str) -> ! {
    Cli::command().error(ErrorKind::ArgumentConflict, message).exit()
}

#[derive(Subcommand)]
pub enum Command {
    /// Build a set from one column, a map from two, or a sequence from bytes
    #[command(after_help = BUILD_EXAMPLES)]
    Build(BuildArgs),
    /// Look up keys, or positions in a sequence
    #[command(after_help = GET_EXAMPLES)]
    Get(QueryArgs),
    /// Number keys and non-keys by the two-sided minimal perfect hash
    #[command(after_help = HASH_EXAMPLES)]
    Hash(QueryArgs),
    /// Print all keys in ascending order, a map as CSV, or a sequence as its bytes
    #[command(after_help = DUMP_EXAMPLES)]
    Dump(DumpArgs),
    /// Describe a dictionary, and give its size beside the optimum
    #[command(after_help = "Examples:\n  sdict info keys.sdict --json")]
    Info(InfoArgs),
    /// Write the set of the keys that are in any of the sets
    #[command(after_help = "Examples:\n  sdict union monday.sdict tuesday.sdict -o both.sdict")]
    Union(CombineArgs),
    /// Write the set of the keys that are in all of the sets
    #[command(after_help = "Examples:\n  sdict intersect seen.sdict blocked.sdict -o hits.sdict")]
    Intersect(CombineArgs),
    /// Write the set of the keys that are in the first set and in no other
    #[command(after_help = "Examples:\n  sdict subtract all.sdict done.sdict -o left.sdict")]
    Subtract(CombineArgs),
    /// Verify the checksum and the whole structure
    #[command(after_help = "Examples:\n  sdict check keys.sdict")]
    Check {
        /// The dictionary
        file: PathBuf,
    },
    /// Print a script that completes sdict's commands and flags in a shell
    #[command(after_help = "Examples:\n  source <(sdict completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// The flags that have no meaning for a sequence.
const KEY_FLAGS: [&str; 21] = [
    "universe",
    "format",
    "cell_keys",
    "value_coding",
    "duplicates",
    "fingerprint_bits",
    "key",
    "value",
    "key_format",
    "ranges",
    "list",
    "delimiter",
    "header",
    "no_header",
    "skip",
    "no_comments",
    "quotes",
    "no_quotes",
    "empty_values",
    "encoding",
    "thousands",
];

/// A dictionary to write.
#[derive(Args, Clone)]
pub struct WriteArgs {
    /// The dictionary to write, or - for standard output
    #[arg(long, short, value_name = "FILE")]
    pub output: PathBuf,

    /// All keys are below U, a number or a power such as 2^40 [default: the largest key + 1]
    #[arg(long, value_name = "U")]
    pub universe: Option<Universe>,

    /// The trade between size and speed
    #[arg(long, default_value = "blocked")]
    pub layout: LayoutName,

    /// Seed of the las-vegas layout's random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,

    /// Store the blocked layout in cells of so many keys: slower, and from 100 up smaller on keys without a pattern
    #[arg(long, value_name = "N", value_parser = parse_cell_keys)]
    pub cell_keys: Option<u32>,

    /// Threads to build with, at most four for each core; the result is the same [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,

    /// Print nothing but errors
    #[arg(long, short)]
    pub quiet: bool,
}

impl WriteArgs {
    pub fn options(&self) -> Options {
        Options::default().layout(self.layout.into()).seed(self.seed).cell_keys(self.cell_keys)
    }
}

#[derive(Args)]
pub struct BuildArgs {
    /// The file to read, compressed or not, or - for standard input
    pub input: PathBuf,

    #[command(flatten)]
    pub write: WriteArgs,

    /// Store the input's bytes as a sequence, one symbol a byte
    #[arg(long, conflicts_with_all = KEY_FLAGS)]
    pub sequence: bool,

    /// Format of the input [default: text, Roaring or .npy, recognised from its header]
    #[arg(long)]
    pub format: Option<Format>,

    /// How a map stores its values
    #[arg(long, value_name = "CODING", default_value = "auto")]
    pub value_coding: CodingName,

    /// Which row counts if a key has several values [default: refuse the input]
    #[arg(long, value_name = "ROW")]
    pub duplicates: Option<Duplicates>,

    /// Width of the fingerprints of --key-format text, from 8 to 128 [default: 64]
    #[arg(long, value_name = "BITS", value_parser = clap::value_parser!(u8).range(8..=128))]
    pub fingerprint_bits: Option<u8>,

    /// Memory for sorting, such as 500M or 2G; the rest is sorted on disk [default: a quarter of
    /// what the process may have, up to 1G]
    #[arg(long, value_name = "SIZE", value_parser = parse_memory)]
    pub memory: Option<u64>,

    /// Make every warning an error
    #[arg(long)]
    pub strict: bool,

    #[command(flatten, next_help_heading = "Reading text")]
    pub table: TableOptions,
}

#[derive(Args)]
#[command(mut_arg("universe", |arg| arg.help(
    "All keys are below U [default: the largest universe for union, the smallest for intersect, \
     the first for subtract]"
)))]
pub struct CombineArgs {
    /// The sets, whose keys must be of one kind
    #[arg(value_name = "SET", required = true, num_args = 2..)]
    pub sets: Vec<PathBuf>,

    #[command(flatten)]
    pub write: WriteArgs,

    #[command(flatten)]
    pub open: OpenArgs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Duplicates {
    /// The first row that has the key
    First,
    /// The last
    Last,
}

fn parse_memory(text: &str) -> Result<u64, &'static str> {
    let digits = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit = text[digits.len()..].to_ascii_uppercase();
    let power =
        ["", "K", "M", "G", "T"].iter().position(|&name| name == unit.trim_end_matches(['I', 'B']));
    let bytes = power.and_then(|power| digits.parse::<u64>().ok()?.checked_mul(1 << (10 * power)));
    bytes
        .filter(|&bytes| bytes >= 1 << 16)
        .ok_or("expected a size such as 500M or 2G, and at least 64K")
}

/// The library knows the allowed range, and says it when it builds an empty set.
fn parse_cell_keys(text: &str) -> anyhow::Result<u32> {
    let cell_keys = text.parse()?;
    succinct_dict::Set::builder().cell_keys(cell_keys).build([])?;
    Ok(cell_keys)
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum LayoutName {
    /// Fast, and a few hundredths of a bit a key above the optimum
    Blocked,
    /// Within 512 bits of the optimum
    Exact,
    /// Within 1024 bits of the optimum, with a mean query time that does not grow with the keys
    LasVegas,
}

impl From<LayoutName> for Layout {
    fn from(name: LayoutName) -> Self {
        match name {
            LayoutName::Blocked => Self::Blocked,
            LayoutName::Exact => Self::Exact,
            LayoutName::LasVegas => Self::LasVegas,
        }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum CodingName {
    /// As a sequence in the blocked layout when that is clearly smaller, or else as an array
    Auto,
    /// Read in constant time
    Array,
    /// At the entropy of the values
    Sequence,
}

impl From<CodingName> for ValueCoding {
    fn from(name: CodingName) -> Self {
        match name {
            CodingName::Auto => Self::Auto,
            CodingName::Array => Self::Array,
            CodingName::Sequence => Self::Sequence,
        }
    }
}

/// A dictionary to open.
#[derive(Args)]
pub struct FileArgs {
    /// The dictionary
    pub file: PathBuf,

    #[command(flatten)]
    pub open: OpenArgs,
}

/// How to open a dictionary.
#[derive(Args)]
pub struct OpenArgs {
    /// Skip the checksum, which reads the whole file; damage may then give wrong answers
    #[arg(long)]
    no_verify: bool,
}

impl OpenArgs {
    pub fn checksum(&self) -> Checksum {
        if self.no_verify { Checksum::Skip } else { Checksum::Verify }
    }
}

#[derive(Args)]
pub struct QueryArgs {
    #[command(flatten)]
    pub dictionary: FileArgs,

    /// The keys [default: one from each line of standard input]
    #[arg(value_name = "KEY", allow_negative_numbers = true)]
    pub keys: Vec<String>,

    #[command(flatten)]
    pub text: TextOptions,
}

#[derive(Args)]
pub struct DumpArgs {
    #[command(flatten)]
    pub dictionary: FileArgs,

    /// Format of the output
    #[arg(long, default_value = "text")]
    pub format: Format,

    /// Put an apostrophe before each label that a spreadsheet would run as a formula
    #[arg(long)]
    pub guard_formulas: bool,

    /// Write to this file, all at once or not at all [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct InfoArgs {
    #[command(flatten)]
    pub dictionary: FileArgs,

    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

#[test]
fn the_flags_are_consistent() {
    Cli::command().debug_assert();
}
