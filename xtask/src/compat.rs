//! `cargo xtask compat`: holds the working tree to the two promises made to users of the release.

mod exceptions;
mod files;
mod inputs;
mod programs;
mod release;

use programs::Programs;
use release::Release;

pub fn run() -> anyhow::Result<()> {
    let release = Release::extract()?;
    let programs = Programs::prepare(&release)?;
    let todays_sdict = programs.build_sdict()?;
    programs.test(&todays_sdict)?;
    let files = files::compare(&release.build_sdict()?, &todays_sdict)?;

    println!("The released tests and examples pass, with these exceptions:");
    exceptions::ALL.iter().for_each(|exception| println!("  {exception}"));
    println!("Today's sdict reads {files} files of the released one alike.");
    Ok(())
}
