//! From a line of source, or a selector, to the instructions that stop there.

use imara_diff::{Algorithm, Diff, InternedInput};
use rustc_hash::FxHashSet;
use solide_engine::vm::{Address, Function, Machine, Mark, Op};
use solide_engine::{Source, SourceId, Sources, Span};

/// The first step on a line in every method and block that has one there; on a line without a
/// step, those of the next line that has one. The line is one of the `latest` text of that name.
pub(super) fn on_line(
    machine: &Machine,
    latest: Option<&Sources>,
    name: &str,
    line: usize,
) -> Vec<Address> {
    let versions = Vec::from_iter(
        machine
            .code()
            .sources
            .iter()
            .filter(|(_, source)| source.name() == name),
    );
    let newest = latest
        .into_iter()
        .flat_map(Sources::iter)
        .find(|(_, source)| source.name() == name)
        .or(versions.last().copied());
    let in_version = |&(id, source): &(SourceId, &Source)| {
        Some(in_source(machine, id, older_line(newest?.1, source, line)?))
    };
    versions.iter().filter_map(in_version).flatten().collect()
}

/// The sends of a selector, and the calls of a built-in of that name.
pub(super) fn of_selector(machine: &Machine, name: &str) -> Vec<Address> {
    let (code, objects, runtime) = (machine.code(), machine.objects(), machine.runtime());
    let is_it = |symbol| runtime.written_name(objects.name(symbol)) == name;
    let is_written = |mark: &Mark| {
        mark.is_step
            && code.sources.text(Span {
                start: mark.anchor.clamp(mark.span.start, mark.span.end),
                ..mark.span
            }) == name
    };
    let sends = |function: &Function, address| {
        function.builtins_at(address).any(is_it)
            || match code.op(address) {
                Op::Send { site, .. } => is_it(site.selector),
                // It stands for a send.
                Op::New { .. } => is_written(code.mark(address)),
                _ => false,
            }
    };
    code.functions()
        .flat_map(|function| {
            function
                .addresses()
                .filter(move |&address| sends(function, address))
        })
        .collect()
}

fn in_source(machine: &Machine, id: SourceId, wanted: usize) -> Vec<Address> {
    let (code, mut first_steps) = (machine.code(), Vec::new());
    for function in code
        .functions()
        .filter(|function| function.signature.span.source == id)
    {
        let mut seen = FxHashSet::default();
        for (address, mark) in code
            .steps(function)
            .map(|address| (address, code.mark(address)))
        {
            let line = code.sources[mark.span.source].line_of(mark.anchor as usize);
            if mark.span.source == id && line >= wanted && seen.insert((line, mark.scope)) {
                first_steps.push((line, address));
            }
        }
    }
    let nearest = first_steps.iter().map(|&(line, _)| line).min();
    first_steps
        .into_iter()
        .filter(|&(line, _)| Some(line) == nearest)
        .map(|(_, address)| address)
        .collect()
}

/// Where a line was before its file was mended; `None` if it is new.
fn older_line(new: &Source, old: &Source, line: usize) -> Option<usize> {
    if new.text() == old.text() {
        return Some(line);
    }
    let input = InternedInput::new(old.text(), new.text());
    let line = u32::try_from(line).ok()?;
    if line as usize >= input.after.len() {
        return None;
    }
    let mut diff = Diff::compute(Algorithm::Myers, &input);
    diff.postprocess_no_heuristic(&input);
    let last_hunk = diff
        .hunks()
        .take_while(|hunk| hunk.after.start <= line)
        .last();
    let older = match last_hunk {
        None => Some(line),
        Some(hunk) if line >= hunk.after.end => Some(hunk.before.end + (line - hunk.after.end)),
        // The lines of a replacement pair off in order with the lines that they replace.
        Some(mut hunk) => hunk.before.nth((line - hunk.after.start) as usize),
    };
    older.map(|line| line as usize)
}
