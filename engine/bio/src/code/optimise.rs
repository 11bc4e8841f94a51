//! The optimiser: patterns of instructions, jumps to jumps, and the flow graph.

use std::fmt;

use rustc_hash::FxHashSet;

use super::Instruction::{self, CallLoc, ClearStack, Jmp, JmpIfFalse, Pop, Popc, Push};
use super::{Function, Operand, Place, jump_targets};
use crate::ast::Constant;

#[derive(Default)]
pub struct Statistics {
    /// The most iterations that any function has needed.
    iterations: usize,
    instructions: usize,
    /// How many instructions were removed, for each [`Reason`].
    removed: [usize; 6],
    shortened_jumps: usize,
}

#[derive(Clone, Copy)]
enum Reason {
    UnusedConstant,
    ConstantCondition,
    DiscardBeforeClear,
    EmptyClear,
    Unreachable,
    JumpToNext,
}

type Pass = fn(&mut [Instruction]) -> Vec<Option<Reason>>;

pub fn optimise(function: &mut Function, statistics: &mut Statistics) {
    let code = &mut function.code;
    statistics.instructions += code.len();
    for iteration in 1.. {
        statistics.iterations = statistics.iterations.max(iteration);
        let length = code.len();
        let shortened = shorten_jumps(code);
        statistics.shortened_jumps += shortened;
        for pass in [
            constant_conditions as Pass,
            unused_values,
            empty_clears,
            unreachable,
            jumps_to_next,
        ] {
            let removals = pass(code);
            removals
                .iter()
                .flatten()
                .for_each(|&reason| statistics.removed[reason as usize] += 1);
            remove(code, &removals);
        }
        if code.len() == length && shortened == 0 {
            return;
        }
    }
}

/// The loops of optimised code from which no way leads out of the function.
pub fn endless_loops(function: &Function) -> impl Iterator<Item = Place> {
    let code = &function.code;
    let mut predecessors = vec![Vec::new(); code.len() + 1];
    (0..code.len())
        .for_each(|at| successors(code, at).for_each(|next| predecessors[next].push(at)));
    let may_end = |&at: &usize| {
        code[at].is_final()
            || matches!(&code[at], CallLoc(name, _) if name == "ASSIGN_LOCAL_RETURN_IF_ERROR")
    };
    let can_end = reached(code.len() + 1, (0..code.len()).filter(may_end), |at| {
        predecessors[at].iter().copied()
    });
    let mut reported = FxHashSet::default();
    let closes_loop = move |(at, instruction): (usize, &Instruction)| match *instruction {
        Jmp(to, place) if to <= at && !can_end[at] && reported.insert(to) => {
            Some(place.unwrap_or(function.place))
        }
        _ => None,
    };
    code.iter().enumerate().rev().filter_map(closes_loop)
}

fn successors(code: &[Instruction], at: usize) -> impl Iterator<Item = usize> + use<> {
    let goes_on = !code[at].is_final() && !matches!(code[at], Jmp(..));
    code[at].targets().chain(goes_on.then_some(at + 1))
}

fn reached<I: Iterator<Item = usize>>(
    count: usize,
    starts: impl Iterator<Item = usize>,
    next: impl Fn(usize) -> I,
) -> Vec<bool> {
    let mut is_reached = vec![false; count];
    let mut pending = Vec::from_iter(starts);
    while let Some(at) = pending.pop() {
        if !std::mem::replace(&mut is_reached[at], true) {
            pending.extend(next(at));
        }
    }
    is_reached
}

/// Removes the instructions that have a reason. A jump to an instruction that is removed goes to
/// the next one that stays.
fn remove(code: &mut Vec<Instruction>, removals: &[Option<Reason>]) {
    let mut kept = 0;
    let moved = Vec::from_iter(removals.iter().chain([&None]).map(|reason| {
        let index = kept;
        kept += usize::from(reason.is_none());
        index
    }));
    let mut reasons = removals.iter();
    code.retain(|_| reasons.next().is_some_and(Option::is_none));
    code.iter_mut()
        .for_each(|instruction| instruction.retarget(|to| moved[to]));
}

/// Redirects jumps to jumps. Only jumps forward are followed, which cannot go round and leaves each
/// loop its closing jump.
fn shorten_jumps(code: &mut [Instruction]) -> usize {
    let mut ends = Vec::from_iter(0..=code.len());
    for (at, instruction) in code.iter().enumerate().rev() {
        if let Jmp(to, _) = *instruction
            && to > at
        {
            ends[at] = ends[to];
        }
    }
    let mut shortened = 0;
    for instruction in code {
        shortened += instruction
            .targets()
            .take(1)
            .filter(|&to| ends[to] != to)
            .count();
        instruction.retarget(|to| ends[to]);
    }
    shortened
}

fn constant_conditions(code: &mut [Instruction]) -> Vec<Option<Reason>> {
    let is_target = jump_targets(code);
    let mut removals = vec![None; code.len()];
    for at in 0..code.len() {
        if let [
            Push(Operand::Constant(Constant::Bool(truth)), _),
            Pop(1),
            JmpIfFalse { to, .. },
            ..,
        ] = code[at..]
            && !is_target[at + 1]
        {
            removals[at..at + 2 + usize::from(truth)].fill(Some(Reason::ConstantCondition));
            code[at + 2] = Jmp(to, None);
        }
    }
    removals
}

/// Finds the constants that are pushed only to be discarded. The search goes backwards, so that one
/// removal can lead to the next.
fn unused_values(code: &mut [Instruction]) -> Vec<Option<Reason>> {
    let is_target = jump_targets(code);
    let mut removals = vec![None; code.len()];
    let mut leads_to_clear = vec![false; code.len() + 1];
    for at in (0..code.len()).rev() {
        match code[at..] {
            [Push(Operand::Constant(_), _), ..] if leads_to_clear[at + 1] => {
                removals[at] = Some(Reason::UnusedConstant)
            }
            [Push(Operand::Constant(_), _), Popc(1), ..] if !is_target[at + 1] => {
                removals[at..at + 2].fill(Some(Reason::UnusedConstant))
            }
            [Popc(_), ..] if leads_to_clear[at + 1] => {
                removals[at] = Some(Reason::DiscardBeforeClear)
            }
            _ => {}
        }
        leads_to_clear[at] = match code[at] {
            ClearStack => true,
            Jmp(to, _) => leads_to_clear[to],
            _ => removals[at].is_some() && leads_to_clear[at + 1],
        };
    }
    removals
}

fn empty_clears(code: &mut [Instruction]) -> Vec<Option<Reason>> {
    let is_target = jump_targets(code);
    let is_idle = |at: usize| {
        matches!(code[at], ClearStack)
            && !is_target[at]
            && (at == 0 || matches!(code[at - 1], ClearStack))
    };
    (0..code.len())
        .map(|at| is_idle(at).then_some(Reason::EmptyClear))
        .collect()
}

fn unreachable(code: &mut [Instruction]) -> Vec<Option<Reason>> {
    let is_reached = reached(code.len(), std::iter::once(0), |at| successors(code, at));
    is_reached
        .into_iter()
        .map(|is_reached| (!is_reached).then_some(Reason::Unreachable))
        .collect()
}

fn jumps_to_next(code: &mut [Instruction]) -> Vec<Option<Reason>> {
    let mut removals = vec![None; code.len()];
    let mut next_kept = code.len();
    for at in (0..code.len()).rev() {
        match code[at] {
            Jmp(to, _) if at < to && to <= next_kept => removals[at] = Some(Reason::JumpToNext),
            _ => next_kept = at,
        }
    }
    removals
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const REASONS: [&str; 6] = [
            "push sequences",
            "push bool jmp sequences",
            "popc jmp clear stack sequences",
            "clear stack at beginning",
            "unused code blocks lines",
            "jumps to next line",
        ];
        let share = |count: usize| {
            format!(
                "{:.2}% ({count})",
                100.0 * count as f64 / self.instructions.max(1) as f64
            )
        };
        writeln!(
            f,
            "OPTIMIZATION STATISTICS\n-----\nOptimization iterations: {}",
            self.iterations
        )?;
        writeln!(
            f,
            "Removed lines of code: {}",
            share(self.removed.iter().sum())
        )?;
        for (reason, &count) in REASONS.iter().zip(&self.removed) {
            writeln!(f, "  Removed {reason}: {}", share(count))?;
        }
        writeln!(f, "Removed redundant jumps: {}", self.shortened_jumps)
    }
}
