//! Compiles methods. A method is made of a block's source, and sees nothing of the scopes around
//! the block.

use solide_syntax::{Span, descend};
use solide_vm::{Declared, FunctionId, Register};

use super::{Lowered, Lowerer, Origin};
use crate::ast::{Block, Expr, ExprKind, Message};
use crate::{lexer, library};

pub struct Parameter<'a> {
    pub name: &'a str,
    pub ty: Option<&'a Expr>,
}

/// The parameters that the second argument of `method` lists, if it is a literal that does so properly.
pub fn parameters(list: &Expr) -> Option<Vec<Parameter<'_>>> {
    let pairs = match &list.kind {
        ExprKind::Null => &[][..],
        ExprKind::Grid {
            is_matrix: false,
            columns: 0 | 2,
            elements,
        } => elements,
        _ => return None,
    };
    let mut seen = rustc_hash::FxHashSet::from_iter(["self"]);
    let parameters = pairs.chunks_exact(2).map(|pair| {
        let name = pair[1]
            .string()
            .filter(|name| lexer::is_identifier(name) && seen.insert(name))?;
        Some(Parameter {
            name,
            ty: Some(&pair[0]),
        })
    });
    parameters.collect()
}

impl<'a> Lowerer<'a> {
    pub fn method(mut self, parameters: &[Parameter<'a>], body: &'a Block) -> Lowered<FunctionId> {
        self.is_in_method = true;
        self.open(self.name.clone(), body.span, parameters.len(), false);
        let mut assigned = rustc_hash::FxHashSet::default();
        body.walk(&mut |expr| {
            assigned.extend(
                expr.write()
                    .filter(|write| write.owner.is_none())
                    .map(|write| &*write.name.text),
            )
        });
        let mut types = Vec::new();
        for Parameter { name, ty } in parameters {
            let beside = self.code().top();
            let declared = match ty {
                Some(ty) if let Some(constant) = self.constant_type(ty) => Some(constant),
                // The call checks the arguments. An assignment needs the type again.
                Some(ty) if assigned.contains(name) && ty.identifier().is_some() => {
                    self.push(ty).map(|_| Some(Declared::Beside))?
                }
                _ => ty.map(|ty| Declared::Written(ty.span)),
            };
            types.push((declared, beside));
        }
        for ((index, parameter), (declared, beside)) in (1..=u16::MAX).zip(parameters).zip(types) {
            self.name_variable(parameter.name, Register(index), declared, beside);
        }
        self.body(body)
    }

    /// Compiles a send of `method` whose parameters and body are literals. Answers whether the
    /// message is such a send.
    pub(super) fn definition(
        &mut self,
        receiver: Register,
        owner: Option<&str>,
        message: &'a Message,
        window: Register,
        dst: Register,
    ) -> Lowered<bool> {
        let ("method", [name, list, body]) = (&*message.selector.text, &message.arguments[..])
        else {
            return Ok(false);
        };
        let Some((mut parameters, body)) = parameters(list).zip(body.block()) else {
            return Ok(false);
        };
        let span = Span {
            end: list.span.end,
            ..message.span
        };
        self.move_to(window, receiver, span);
        self.push(name)?;
        for parameter in &mut parameters {
            parameter.ty.map(|ty| self.push(ty)).transpose()?;
            // The method cannot see a type that is in a variable.
            parameter.ty.take_if(|ty| {
                ty.identifier()
                    .is_some_and(|name| self.nest.find(name).is_some())
            });
        }
        let selector = name.string().unwrap_or("a method");
        let title = owner
            .filter(|&owner| owner != "self")
            .map_or(selector.into(), |owner| format!("{owner}»{selector}"));
        let function = descend(|| {
            Lowerer::new(
                self.image,
                self.shadowing,
                &title,
                message.span,
                Origin::User,
            )
            .method(&parameters, body)
        })?;
        self.push_constant(function.to_value(), span);
        self.apply(&library::DEFINE, window, dst, span, true);
        Ok(true)
    }
}
