//! Bytecode as text, for `solide disasm` and the Bytecode pane.

use crate::{Address, Addressee, Capture, Expected, Function, Location, Machine, Op, Value};

/// An instruction as text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instruction {
    /// The instruction's number within its function, which is what jumps and the register IP show.
    pub offset: usize,
    /// The instruction's name.
    pub mnemonic: &'static str,
    /// The instruction's operands.
    pub operands: String,
}

/// The instruction at an address as text.
pub fn list(machine: &Machine, address: Address) -> Instruction {
    let code = machine.code();
    let objects = machine.objects();
    let function = code.function_at(address);
    let at = |target: Address| function.offset(target);
    let value = |value: Value| machine.describe(value, 32);
    let (mnemonic, operands) = match *code.op(address) {
        Op::Move { dst, src } => ("move", format!("{dst} ← {src}")),
        Op::Load {
            dst,
            value: literal,
        } => ("load", format!("{dst} ← {}", value(literal))),
        Op::Constant { dst, constant } => (
            "constant",
            format!("{dst} ← {}", value(objects.constant(constant))),
        ),
        Op::Captured { dst, index } => {
            ("captured", format!("{dst} ← {}", captured(function, index)))
        }
        Op::GetCell { dst, index } => {
            ("get-cell", format!("{dst} ← {}", captured(function, index)))
        }
        Op::SetCell { src, index } => {
            ("set-cell", format!("{} ← {src}", captured(function, index)))
        }
        Op::MakeBlock {
            dst,
            function: block,
            ref captures,
        } => {
            let place = code.sources.position(code.function(block).signature.span);
            let captures = captures.iter().map(|capture| match *capture {
                Capture::Value(register) => format!(", {register}"),
                Capture::Cell(register) => format!(", cell of {register}"),
                Capture::Inherited(index) => format!(", {}", captured(function, index)),
            });
            (
                "block",
                format!("{dst} ← [] at {place}{}", captures.collect::<String>()),
            )
        }
        Op::Close { from } => ("close", format!("cells from {from}")),
        Op::New { dst, shape } => {
            let parents = objects
                .shapes
                .parents(shape)
                .map(|(_, parent)| value(objects.constant(parent)));
            (
                "new",
                format!("{dst} ← {}", parents.collect::<Vec<_>>().join(", ")),
            )
        }
        Op::Send {
            dst,
            receiver,
            argument,
            window,
            site,
        } => {
            let first = argument.to_string();
            let arguments = std::iter::once(first).chain((2..).map(|i| window.plus(i).to_string()));
            let arguments: String = arguments
                .take(site.arity.into())
                .map(|text| format!(" {text}"))
                .collect();
            let mnemonic = match site.addressee {
                Addressee::Super(_) | Addressee::Resend(_) => "resend",
                Addressee::Assignee | Addressee::AssigneeIn(_) => "assign",
                _ => "send",
            };
            (
                mnemonic,
                format!(
                    "{dst} ← {receiver} {}{arguments}",
                    objects.name(site.selector)
                ),
            )
        }
        Op::Apply {
            dst, first, count, ..
        } => {
            let operands: String = (0..count).map(|i| format!(" {}", first.plus(i))).collect();
            ("primitive", format!("{dst} ←{operands}"))
        }
        Op::Check {
            value: checked,
            expected,
            ..
        } => (
            "check",
            match expected {
                Expected::Register(ty) => format!("{checked} is of {ty}"),
                Expected::Constant(ty) => {
                    format!("{checked} is of {}", value(objects.constant(ty)))
                }
            },
        ),
        Op::Calculate {
            dst,
            a,
            b,
            operation,
            is_narrow,
            ..
        } => (
            if is_narrow {
                "calculate32"
            } else {
                "calculate"
            },
            format!("{dst} ← {a} {} {b}", operation.sign()),
        ),
        Op::Field { dst, object, index } => ("get-field", format!("{dst} ← {object}.{index}")),
        Op::SetField { src, object, index } => ("set-field", format!("{object}.{index} ← {src}")),
        Op::Element { dst, array, index } => ("get-element", format!("{dst} ← {array}[{index}]")),
        Op::SetElement { src, array, index } => {
            ("set-element", format!("{array}[{index}] ← {src}"))
        }
        Op::Fill {
            first,
            count,
            value: filler,
        } => (
            "fill",
            format!(
                "{first} to {} ← {}",
                first.plus(count.saturating_sub(1)),
                value(filler)
            ),
        ),
        Op::Get {
            dst, array, index, ..
        } => ("get", format!("{dst} ← {array}[{index}]")),
        Op::Put {
            dst,
            array,
            index,
            src,
            ..
        } => ("put", format!("{dst} ← {array}[{index}] ← {src}")),
        Op::When { value, shape, to } => (
            "when",
            format!(
                "{value} is {}, → {}",
                objects
                    .shapes
                    .nature(shape)
                    .name
                    .map_or("of a shape", |name| objects.name(name)),
                at(to)
            ),
        ),
        Op::Jump { to } => ("jump", format!("→ {}", at(to))),
        Op::Branch {
            condition,
            if_false,
            otherwise,
        } => (
            "branch",
            format!(
                "{condition}, false → {}, other → {}",
                at(if_false),
                at(otherwise)
            ),
        ),
        Op::Leave { dst, src, to } => ("leave", format!("{dst} ← {src}, → {}", at(to))),
        Op::Count {
            state,
            from,
            count,
            step,
            done,
            otherwise,
        } => (
            "count",
            format!(
                "{} ← {} to {count}{}, none → {}, other → {}",
                state.plus(2),
                from.map_or("1".into(), |from| from.to_string()),
                step.map_or(String::new(), |step| format!(" by {step}")),
                at(done),
                at(otherwise)
            ),
        ),
        Op::Repeat {
            state, src, body, ..
        } => (
            "repeat",
            format!("{state} ← {src}, next {} → {}", state.plus(2), at(body)),
        ),
        Op::Return { src } => ("return", src.to_string()),
        Op::ReturnHome { src } => ("return", format!("{src} from the home method")),
    };
    Instruction {
        offset: at(address),
        mnemonic,
        operands,
    }
}

fn captured(function: &Function, index: u16) -> &str {
    let places = [Location::Captured(index), Location::Cell(index)];
    let variable = function
        .variables
        .iter()
        .find(|variable| places.contains(&variable.location));
    variable.map_or("?", |variable| &variable.name)
}
