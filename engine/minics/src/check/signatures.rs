//! Checks what stands before a body: modifiers, types and parameters.

use super::declarations::Declarer;
use crate::ast::{self, MemberKind, Name};
use crate::model::{Access, Binding, ClassId, Header, Mode, Parameter, Ty};

impl Declarer<'_, '_> {
    pub(super) fn header(
        &mut self,
        owner: ClassId,
        member: &ast::Member,
        name: &Name,
        allowed: &str,
    ) -> Header {
        let words = self.modifiers(&member.modifiers, allowed);
        let has = |word| words.contains(&word);
        let access = if has("public") || self.model[owner].is_enum {
            Access::Public
        } else if has("protected") {
            Access::Protected
        } else {
            Access::Private
        };
        let mut binding = Binding {
            is_virtual: has("virtual"),
            is_abstract: has("abstract"),
            is_override: has("override"),
            is_extern: has("extern"),
        };
        let text = &name.text;
        let class = &self.model[owner];
        let refusal = match binding {
            _ if has("static") && has("const") => Some((
                "CS0106",
                format!("the constant `{text}` is static without saying so (CS0504)"),
            )),
            _ if has("static") && binding.can_be_overridden() => Some((
                "CS0112",
                format!("the static member `{text}` cannot be virtual, abstract or an override"),
            )),
            Binding {
                is_override: true,
                is_virtual: true,
                ..
            } => Some((
                "CS0113",
                format!("the override `{text}` is virtual without saying so"),
            )),
            Binding {
                is_abstract: true,
                is_virtual: true,
                ..
            } => Some((
                "CS0503",
                format!("the abstract member `{text}` is virtual without saying so"),
            )),
            Binding {
                is_abstract: true, ..
            } if !class.is_abstract => Some((
                "CS0513",
                format!(
                    "`{text}` is abstract, but its class `{}` is not",
                    class.name
                ),
            )),
            _ if access == Access::Private && binding.can_be_overridden() => Some((
                "CS0621",
                format!("`{text}` is private, so it cannot be virtual, abstract or an override"),
            )),
            _ => None,
        };
        let is_refused = refusal
            .map(|(code, message)| self.fail(code, name.span, message))
            .is_some();
        if is_refused {
            // Whether the member overrides, or is to be overridden, is not known now.
            binding.is_override = false;
            self.model.classes[owner.0].is_damaged = true;
        }
        let is_method = matches!(member.kind, MemberKind::Method { .. });
        let ty = match &member.ty {
            Some(ty) if ty.name.text == "void" && !is_method => {
                self.fail(
                    if let MemberKind::Fields(_) = member.kind {
                        "CS0670"
                    } else {
                        "CS0547"
                    },
                    ty.span,
                    format!("`{text}` cannot be of the type `void`"),
                );
                Ty::Error
            }
            Some(ty) => self.ty(ty, is_method),
            None if is_method => Ty::Void,
            None => Ty::Class(owner),
        };
        if access != Access::Private {
            let code = match member.kind {
                MemberKind::Fields(_) => "CS0052",
                MemberKind::Method { .. } => "CS0050",
                MemberKind::Property { .. } => "CS0053",
            };
            self.check_type_is_public(owner, ty, code, name);
        }
        let is_static = has("static") || has("const") || self.model[owner].is_enum;
        Header {
            name: name.text.clone(),
            span: name.span,
            owner,
            ty,
            access: if is_refused && access == Access::Private {
                Access::Public
            } else {
                access
            },
            is_static,
            binding,
        }
    }

    pub(super) fn parameters(&mut self, written: &[ast::Parameter]) -> Vec<Parameter> {
        let mut parameters: Vec<Parameter> = Vec::new();
        for (index, ast::Parameter { mode, ty, name }) in written.iter().enumerate() {
            let mut mode = *mode;
            let ty = if ty.name.text == "void" {
                Err(ty.span)
            } else {
                Ok(self.ty(ty, false))
            };
            let mut ty = ty
                .map_err(|span| {
                    self.fail("CS1536", span, "a parameter cannot be of the type `void`")
                })
                .unwrap_or(Ty::Error);
            if let Some(twin) = parameters
                .iter_mut()
                .find(|earlier| earlier.name == name.text)
            {
                twin.ty = Ty::Error;
                ty = Ty::Error;
                self.fail(
                    "CS0100",
                    name.span,
                    format!("the parameter `{}` is declared twice", name.text),
                );
            }
            if mode == Mode::Params
                && (index + 1 < written.len() || !matches!(ty, Ty::Array(_, 1) | Ty::Error))
            {
                let (code, rule) = if index + 1 < written.len() {
                    ("CS0231", "be the last one")
                } else {
                    ("CS0225", "be an array of one dimension")
                };
                self.fail(code, name.span, format!("a `params` parameter must {rule}"));
                mode = Mode::Value;
            }
            parameters.push(Parameter {
                name: name.text.clone(),
                span: name.span,
                ty,
                mode,
            });
        }
        parameters
    }
}
