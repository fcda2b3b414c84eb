//! `union`, `intersect` and `subtract`.

use std::path::{Path, PathBuf};

use any_dict::{DictionaryFile, Encoder, Error, Kind, Operation, common_form};
use anyhow::{Result, anyhow, ensure};
use succinct_dict::Layout;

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
    let open = |path: &&Path| {
        let file = dictionary::open(path, args.open.checksum())?;
        let (name, kind) = (console::name(path), file.dictionary.kind());
        ensure!(kind == Kind::Set, "{name} is a {}, and only sets can be combined", kind.name());
        Ok(file)
    };
    let files = paths.iter().map(open).collect::<Result<Vec<_>>>()?;
    let sets: Vec<&DictionaryFile> = files.iter().collect();
    let explain = |error| match error {
        Error::DifferentForms { sets, forms: [first, other] } => anyhow!(
            "the keys are of different forms: {first} in {}, and {other} in {}; \
             build the sets with one --key-format",
            console::name(paths[sets[0]]),
            console::name(paths[sets[1]])
        ),
        Error::InSet(index, cause) => {
            dictionary::advise(*cause).context(console::name(paths[index]))
        }
        error => dictionary::advise(error),
    };
    let form = common_form(&sets, false).map_err(explain)?;

    report.progress.stage("combining");
    let on_encoding = &|| report.progress.stage("encoding");
    let encoder = Encoder { on_encoding, ..Encoder::new(args.write.options(), form) };
    let encoded = match args.write.universe {
        None => operation.combine(&sets, encoder),
        Some(asked) => {
            let quick = Encoder { options: encoder.options.layout(Layout::Blocked), ..encoder };
            let result = operation.combine(&sets, quick).map_err(explain)?.open()?;
            let last_rank = result.dictionary.len().saturating_sub(1);
            let last = result.dictionary.keys().and_then(|keys| keys.select_many(&[last_rank]));
            last.iter().flatten().try_for_each(|key| dictionary::check_key(asked, key, form))?;
            Encoder { universe: Some(asked.stored(form)), ..encoder }.rebuild(&result)
        }
    };
    report.finish(encoded.map_err(explain)?, &output)
}
