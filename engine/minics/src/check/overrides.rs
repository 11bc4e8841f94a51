//! Checks members against one another: overloading, overriding and hiding.

use rustc_hash::FxHashSet;

use super::declarations::Declarer;
use crate::mistake::{error, warning};
use crate::model::{Access, ClassId, Member, Method, MethodId, Mode, Ty};

/// Whether two methods have the same parameters. `ref` and `out` count as one unless they must
/// match `exactly`.
fn same_parameters(a: &Method, b: &Method, exactly: bool) -> bool {
    let kind = |mode: Mode| (mode.is_reference(), exactly && mode == Mode::Out);
    a.parameters.len() == b.parameters.len()
        && a.parameters
            .iter()
            .zip(&b.parameters)
            .all(|(a, b)| a.ty == b.ty && kind(a.mode) == kind(b.mode))
}

impl Declarer<'_, '_> {
    /// Answers whether a method differs from the earlier ones of its name.
    pub fn check_overload(&mut self, method: MethodId, earlier: Vec<MethodId>) -> bool {
        let model = &self.model;
        let new = &self.model[method];
        let Some(twin) = earlier
            .into_iter()
            .map(|other| &model[other])
            .find(|other| same_parameters(new, other, false))
        else {
            return true;
        };
        let title = model.title(Member::Method(method));
        let span = new.header.span;
        let mistake = match new
            .parameters
            .iter()
            .zip(&twin.parameters)
            .all(|(a, b)| a.mode == b.mode)
        {
            true => error("CS0111", span, format!("`{title}` is declared twice")),
            false => error(
                "CS0663",
                span,
                format!("`{title}` differs from another overload only in `ref`, `out` or `params`"),
            ),
        };
        if new
            .parameters
            .iter()
            .all(|parameter| parameter.ty != Ty::Error)
        {
            self.findings
                .add(mistake.with_note(twin.header.span, "also declared here"));
        }
        false
    }

    pub fn check_inherited(&mut self, member: Member) {
        let model = &self.model;
        let own = self.model.header(member);
        let is_alike = |&other: &Member| match (member, other) {
            (Member::Method(a), Member::Method(b)) => same_parameters(&model[a], &model[b], true),
            _ => true,
        };
        let inherited = model[own.owner]
            .base
            .into_iter()
            .flat_map(|base| model.members_named(base, &own.name));
        let hidden = inherited
            .filter(is_alike)
            .find(|&other| model.header(other).access != Access::Private)
            .filter(|_| !model[own.owner].is_enum);
        let span = own.span;
        let is_override = own.binding.is_override;
        // Most members have nothing that a message could be about.
        let title = if is_override || hidden.is_some() {
            model.title(member)
        } else {
            String::new()
        };
        let mistake = hidden
            .map(|other| (model.title(other), model.header(other), other))
            .and_then(|(theirs, base, other)| {
                let is_same_kind =
                    std::mem::discriminant(&member) == std::mem::discriminant(&other);
                let (code, problem) = match member {
                    _ if !is_override && model[own.owner].is_library => return None,
                    _ if !is_override && base.binding.can_be_overridden() && is_same_kind => {
                        return Some(
                            warning("CS0114", span, format!("`{title}` hides `{theirs}`"))
                                .with_hint("to override it, write `override`"),
                        );
                    }
                    _ if !is_override => {
                        return Some(warning(
                            "CS0108",
                            span,
                            format!("`{title}` hides `{theirs}`"),
                        ));
                    }
                    Member::Method(_) if !is_same_kind => ("CS0505", "is no method".into()),
                    _ if !is_same_kind => ("CS0544", "is no property".into()),
                    _ if !base.binding.can_be_overridden() => {
                        ("CS0506", "is not virtual, abstract or an override".into())
                    }
                    _ if base.access != own.access => (
                        "CS0507",
                        format!(
                            "is {}",
                            if base.access == Access::Public {
                                "public"
                            } else {
                                "protected"
                            }
                        ),
                    ),
                    _ if base.ty == own.ty || [base.ty, own.ty].contains(&Ty::Error) => {
                        return None;
                    }
                    Member::Method(_) => {
                        ("CS0508", format!("returns `{}`", model.name_of(base.ty)))
                    }
                    _ => (
                        "CS1715",
                        format!("is of the type `{}`", model.name_of(base.ty)),
                    ),
                };
                let mistake = error(
                    code,
                    span,
                    format!("`{title}` cannot override `{theirs}`, which {problem}"),
                );
                Some(if model[base.owner].is_library {
                    mistake
                } else {
                    mistake.with_note(base.span, "it is declared here")
                })
            });
        let is_certain = !model[own.owner].is_damaged
            && !matches!(member, Member::Method(id) if model[id].parameters.iter().any(|parameter| parameter.ty == Ty::Error));
        let missing = (is_override && hidden.is_none() && is_certain).then(|| {
            error(
                "CS0115",
                span,
                format!("`{title}` is an override, but there is nothing to override"),
            )
        });
        let owner = own.owner;
        let is_sound = hidden.is_some() && mistake.is_none();
        self.model.classes[owner.0].is_damaged |= is_override && !is_sound;
        mistake
            .into_iter()
            .chain(missing)
            .for_each(|mistake| self.findings.add(mistake));
        match member {
            Member::Method(method) => self.choose_selector(
                method,
                hidden
                    .and_then(|base| {
                        if let Member::Method(base) = base {
                            Some(base)
                        } else {
                            None
                        }
                    })
                    .filter(|_| is_override),
            ),
            Member::Property(id) => self.choose_accessors(id, is_override && is_sound),
            Member::Field(_) => {}
        }
    }

    fn choose_accessors(&mut self, id: crate::model::PropertyId, is_override: bool) {
        let property = self.model[id].clone();
        // The property that is overridden in the end has all the accessors.
        let inherited = self
            .model
            .members_named(property.header.owner, &property.header.name)
            .find_map(|member| match member {
                Member::Property(base)
                    if is_override && !self.model[base].header.binding.is_override =>
                {
                    Some(self.model[base].clone())
                }
                _ => None,
            });
        for (own, theirs, code) in [
            (
                property.get,
                inherited.as_ref().map(|base| base.get),
                "CS0545",
            ),
            (
                property.set,
                inherited.as_ref().map(|base| base.set),
                "CS0546",
            ),
        ] {
            let Some(own) = own else { continue };
            if theirs == Some(None) {
                self.fail(
                    code,
                    self.model[own].header.span,
                    format!(
                        "`{}` cannot override, because the property has no such accessor",
                        self.model.title(Member::Method(own))
                    ),
                );
            }
            self.choose_selector(own, theirs.flatten());
        }
    }

    fn choose_selector(&mut self, method: MethodId, overridden: Option<MethodId>) {
        let model = &self.model;
        let own = &self.model[method];
        let class = &model[own.header.owner];
        self.model.methods[method.0].selector = match overridden {
            Some(base) => model[base].selector.clone(),
            None if class
                .base
                .is_some_and(|base| model.implementation(base, &own.selector).is_some()) =>
            {
                format!("{} of {}", own.selector, class.name)
            }
            None => return,
        };
    }

    pub fn check_implemented(&mut self, id: ClassId) {
        let model = &self.model;
        let class = &self.model[id];
        let mut seen = FxHashSet::default();
        let reached = model
            .lineage(id)
            .flat_map(|class| &model[class].methods)
            .filter(|&&method| seen.insert(&model[method].selector));
        let missing = Vec::from_iter(
            reached
                .filter(|&&method| model[method].header.binding.is_abstract)
                .map(|&method| format!("`{}`", model.title(Member::Method(method)))),
        );
        if !class.is_abstract && !class.is_damaged && !missing.is_empty() {
            self.findings.add(error(
                "CS0534",
                class.span,
                format!(
                    "`{}` does not override the abstract {}",
                    class.name,
                    missing.join(", ")
                ),
            ));
        }
    }
}
