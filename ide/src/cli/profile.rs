//! `solide run --profile` and `--profile-folded`.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use solide_debugger::{Profile, ProfileColumn};
use solide_engine::vm::Machine;

use super::failure::Failure;
use super::report;
use crate::editor::{printable, width};
use crate::workspace::cause;

#[derive(Args)]
pub struct ProfileOptions {
    /// Print the calls and the times of each method, function and built-in on standard error
    #[arg(long)]
    profile: bool,
    /// Write the stacks and their times to a file, for flame graph tools
    #[arg(long, value_name = "FILE")]
    profile_folded: Option<PathBuf>,
}

impl ProfileOptions {
    pub fn is_wanted(&self) -> bool {
        self.profile || self.profile_folded.is_some()
    }

    /// Calls `run` on a machine, and reports the machine's profile however the run ends.
    pub fn run_profiled(
        &self,
        machine: &mut Machine,
        run: impl FnOnce(&mut Machine) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        // A file that cannot be written is refused before a long run, not after it.
        let create = |path| match File::create(path) {
            Ok(file) => Ok((path, file)),
            Err(error) => Err(unwritable(path, &error)),
        };
        let folded = self.profile_folded.as_deref().map(create).transpose()?;
        if self.is_wanted() {
            Profile::start(machine);
        }
        let outcome = run(machine);
        if let Some(profile) = Profile::of(machine).filter(|_| self.profile) {
            io::stderr().write_all(table(&profile).as_bytes()).ok();
        }
        if let Some((path, file)) = folded
            && let Err(error) = write_folded(machine, file)
        {
            outcome.map_err(Failure::report).ok();
            return Err(unwritable(path, &error));
        }
        outcome
    }
}

fn write_folded(machine: &Machine, file: File) -> io::Result<()> {
    let mut file = BufWriter::new(file);
    Profile::folded_stacks(machine).try_for_each(|line| writeln!(file, "{line}"))?;
    file.flush()
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    let message = format!("cannot write {}: {}", path.display(), cause(error));
    Failure::Status(report::error(
        "solide::output",
        &message,
        Failure::UNWRITABLE,
    ))
}

fn table(profile: &Profile) -> String {
    const HOTTEST_LINES: usize = 10;
    /// The widest that the column of names gets, so that one long name does not push all sources
    /// aside.
    const MAX_WIDTH: usize = 40;
    let mut rows = vec![ProfileColumn::ALL.map(|column| column.title().to_owned())];
    let cells = |row| ProfileColumn::ALL.map(|column| printable(&column.cell(row)).to_string());
    rows.extend(profile.rows.iter().map(cells));
    let widest = |index: usize| rows.iter().map(|row| width(&row[index])).max();
    let widths: [usize; 7] = std::array::from_fn(|index| widest(index).unwrap_or(0).min(MAX_WIDTH));
    let mut text = format!("\nProfile of {}\n\n", Profile::spell(profile.time));
    for row in &rows {
        let mut line = String::new();
        for ((cell, column), room) in row.iter().zip(ProfileColumn::ALL).zip(widths) {
            let gap = " ".repeat(room.saturating_sub(width(cell)));
            line += &if column.is_numeric() {
                format!("{gap}{cell}  ")
            } else {
                format!("{cell}{gap}  ")
            };
        }
        text += line.trim_end();
        text.push('\n');
    }
    if !profile.lines.is_empty() {
        text += "\n   time   share  line\n";
    }
    for (place, time) in profile.lines.iter().take(HOTTEST_LINES) {
        let share = 100.0 * profile.share(*time);
        let place = place.to_string();
        text += &format!(
            "{:>7}  {share:5.1}%  {}\n",
            Profile::spell(*time),
            printable(&place)
        );
    }
    text
}
