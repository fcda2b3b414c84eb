//! `union`, `intersect` and `subtract`.

use std::path::{Path, PathBuf};

use any_dict::{DictionaryFile, Error, Operation};
use anyhow::{Result, anyhow};

use crate::args::CombineArgs;
use crate::output::Output;
use crate::report::Report;
use crate::{console, dictionary, threads};

pub fn run(args: &CombineArgs, operation: Operation) -> Result<()> {
    let paths: Vec<&Path> = args.sets.iter().map(PathBuf::as_path).collect();
    let output = Output::open(&args.write.output, &paths, true)?;
    let threads = threads::start(args.write.threads)?;
    let report = Report::new(&output, args.write.quiet, false);
    report.say(threads)?;
    let open = |path: &&Path| dictionary::open(path, args.open.checksum());
    let files = paths.iter().map(open).collect::<Result<Vec<_>>>()?;
    let sets: Vec<&DictionaryFile> = files.iter().collect();
    let name = |index: usize| console::name(paths[index]);
    let explain = |error| match (error, args.write.universe) {
        (Error::NotASet(index, kind), _) => {
            anyhow!("{} is a {kind}, and only sets can be combined", name(index))
        }
        (Error::DifferentForms { sets, forms: [first, other], .. }, _) => anyhow!(
            "the keys are of different forms: {first} in {}, and {other} in {}; \
             build the sets with one --key-format",
            name(sets[0]),
            name(sets[1])
        ),
        (Error::ResultOutsideUniverse { key, form }, Some(universe)) => {
            dictionary::outside(universe, &key, form)
        }
        (Error::InSet(index, cause), _) => dictionary::advise(*cause).context(name(index)),
        (error, _) => dictionary::advise(error),
    };
    report.progress.stage("combining");
    let encoded = operation.combine(&sets, args.write.universe, args.write.options());
    report.finish(&encoded.map_err(explain)?, &output)
}
