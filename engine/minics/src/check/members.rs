//! Declares the members of a class, and checks each by itself.

use compact_str::format_compact;

use super::declarations::Declarer;
use crate::ast::{self, MemberKind, Name, Routine, TypeDeclaration};
use crate::mistake::{error, outside_subset};
use crate::model::{
    Access, Binding, ClassId, Evaluation, Field, FieldId, Header, Member, Method, MethodId, Mode,
    Parameter, Property, PropertyId, Role, Ty,
};

const OF_METHODS: &str = "public protected private static virtual override abstract extern";

impl<'a> Declarer<'a, '_> {
    /// Declares the members of a class, whose base has its members already.
    pub fn members(&mut self, class: ClassId, written: &'a TypeDeclaration) {
        let (base_size, is_base_damaged) = self.model[class]
            .base
            .map(|base| (self.model[base].size, self.model[base].is_damaged))
            .unwrap_or_default();
        self.model.classes[class.0].size = base_size;
        self.model.classes[class.0].is_damaged |= is_base_damaged;
        for member in &written.members {
            match &member.kind {
                MemberKind::Fields(declarators) => self.fields(class, member, declarators),
                MemberKind::Property { name, accessors } => {
                    self.property(class, member, name, accessors)
                }
                MemberKind::Method {
                    parameters,
                    routine,
                } if member.ty.is_none() => self.constructor(class, member, parameters, routine),
                MemberKind::Method {
                    parameters,
                    routine,
                } => {
                    let header = self.header(class, member, &routine.name, OF_METHODS);
                    let parameters = self.parameters(parameters);
                    let method = self.method(header, Role::Ordinary, parameters, Some(routine));
                    self.add(Member::Method(method));
                }
            }
        }
        self.add_implicit_methods(class, &written.name);
        self.check_implemented(class);
    }

    fn fields(&mut self, class: ClassId, member: &ast::Member, declarators: &'a [ast::Declarator]) {
        let has = |word| {
            member
                .modifiers
                .iter()
                .any(|modifier| modifier.text == word)
        };
        let allowed = if has("const") {
            "public protected private static const"
        } else {
            "public protected private static readonly"
        };
        let shared = self.header(class, member, &declarators[0].name, allowed);
        let is_constant = has("const") || self.model[class].is_enum;
        for ast::Declarator { name, value } in declarators {
            let id = FieldId(self.model.fields.len());
            let header = Header {
                name: name.text.clone(),
                span: name.span,
                ..shared.clone()
            };
            let index = match (header.is_static, is_constant) {
                (false, _) => self.model[class].size,
                (true, true) => 0,
                (true, false) => self.model.static_size(class),
            };
            self.model.classes[class.0].size += u32::from(!header.is_static);
            self.model.fields.push(Field {
                header,
                is_read_only: has("readonly"),
                constant: is_constant.then_some(Evaluation::Pending),
                index,
            });
            self.model.classes[class.0].fields.push(id);
            self.syntax.values.push(value.as_ref());
            self.add(Member::Field(id));
        }
    }

    fn property(
        &mut self,
        class: ClassId,
        member: &ast::Member,
        name: &Name,
        accessors: &'a [Routine],
    ) {
        let header = self.header(class, member, name, OF_METHODS);
        let mut property = Property {
            header: header.clone(),
            get: None,
            set: None,
        };
        let is_automatic = !header.binding.is_abstract
            && !header.binding.is_extern
            && accessors.len() == 2
            && accessors.iter().all(|accessor| accessor.body.is_none());
        if is_automatic {
            self.findings
                .add(outside_subset(name.span, "automatic properties"));
        }
        for routine in accessors {
            let is_get = routine.name.text == "get";
            let span = routine.name.span;
            let value = (!is_get).then(|| Parameter {
                name: "value".into(),
                span,
                ty: header.ty,
                mode: Mode::Value,
            });
            let name = format_compact!("{}.{}", header.name, routine.name.text);
            let ty = if is_get { header.ty } else { Ty::Void };
            let binding = Binding {
                is_extern: header.binding.is_extern || is_automatic,
                ..header.binding
            };
            let method = self.method(
                Header {
                    name,
                    span,
                    ty,
                    binding,
                    ..header.clone()
                },
                Role::Accessor,
                Vec::from_iter(value),
                Some(routine),
            );
            if (if is_get {
                &mut property.get
            } else {
                &mut property.set
            })
            .replace(method)
            .is_some()
            {
                self.fail("CS1007", span, "this accessor is written twice");
            }
        }
        if accessors.is_empty() {
            self.fail(
                "CS0548",
                name.span,
                format!("the property `{}` needs `get` or `set`", name.text),
            );
            property.header.ty = Ty::Error;
        }
        self.model.properties.push(property);
        self.add(Member::Property(PropertyId(
            self.model.properties.len() - 1,
        )));
    }

    fn constructor(
        &mut self,
        class: ClassId,
        member: &ast::Member,
        parameters: &[ast::Parameter],
        routine: &'a Routine,
    ) {
        let header = self.header(
            class,
            member,
            &routine.name,
            "public protected private static extern",
        );
        let span = routine.name.span;
        if header.name != self.model[class].name {
            self.model.classes[class.0].is_damaged = true;
            return self.findings.add(
                error(
                    "CS1520",
                    span,
                    format!("the method `{}` needs a return type", header.name),
                )
                .with_hint("a constructor is called as its class is"),
            );
        }
        let role = if header.is_static {
            Role::Preparation
        } else {
            Role::Constructor
        };
        let mut parameters = self.parameters(parameters);
        if header.is_static {
            match (
                parameters.drain(..).next(),
                &routine.initialiser,
                member.modifiers.len(),
            ) {
                (Some(_), ..) => {
                    self.fail("CS0132", span, "a static constructor takes no parameters")
                }
                (_, Some((word, _)), _) => {
                    self.fail("CS0514", word.span, "a static constructor calls no other")
                }
                (.., 2..) => self.fail(
                    "CS0515",
                    span,
                    "a static constructor has no modifier of access",
                ),
                _ => {}
            }
        }
        let method = self.method(header, role, parameters, Some(routine));
        let earlier = self.model[class]
            .methods
            .iter()
            .filter(|&&other| other != method && self.model[other].role == role)
            .copied();
        self.check_overload(method, Vec::from_iter(earlier));
    }

    fn method(
        &mut self,
        header: Header,
        role: Role,
        parameters: Vec<Parameter>,
        routine: Option<&'a Routine>,
    ) -> MethodId {
        let id = MethodId(self.model.methods.len());
        let class = header.owner;
        let name = &header.name;
        match (
            routine.map(|routine| routine.body.is_some()),
            header.binding,
        ) {
            (
                Some(true),
                Binding {
                    is_abstract: true, ..
                },
            ) => self.fail(
                "CS0500",
                header.span,
                format!("`{name}` is abstract, so it cannot have a body"),
            ),
            (
                Some(false),
                Binding {
                    is_abstract: false,
                    is_extern: false,
                    ..
                },
            ) => self.fail(
                "CS0501",
                header.span,
                format!("`{name}` needs a body, because it is not abstract"),
            ),
            _ => {}
        }
        for parameter in parameters
            .iter()
            .filter(|_| header.access != Access::Private && role != Role::Accessor)
        {
            self.check_type_is_public(
                class,
                parameter.ty,
                "CS0051",
                &Name {
                    text: name.clone(),
                    span: header.span,
                },
            );
        }
        let selector = match role {
            Role::Ordinary => format!("{name}{}", self.model.parameter_list(&parameters)),
            Role::Accessor => name.to_string(),
            Role::Constructor => format!("new {name}{}", self.model.parameter_list(&parameters)),
            Role::Preparation => format!(
                "{} {name}",
                if header.is_static {
                    "static"
                } else {
                    "fields of"
                }
            ),
        };
        if role == Role::Preparation && header.is_static {
            self.model.classes[class.0].preparation = Some(id);
        }
        self.model.methods.push(Method {
            header,
            role,
            parameters,
            selector,
        });
        self.model.classes[class.0].methods.push(id);
        self.syntax.routines.push(routine);
        id
    }

    fn add_implicit_methods(&mut self, owner: ClassId, name: &Name) {
        let class = &self.model[owner];
        let has_values = |is_static| {
            class.fields.iter().any(|&id| {
                self.syntax.values[id.0].is_some()
                    && self.model[id].constant.is_none()
                    && self.model[id].header.is_static == is_static
            })
        };
        let lacks_constructor = !class.is_enum
            && !class.is_library
            && !class
                .methods
                .iter()
                .any(|&method| self.model[method].role == Role::Constructor);
        let needed = [
            (
                Role::Preparation,
                true,
                has_values(true) && class.preparation.is_none(),
            ),
            (Role::Preparation, false, has_values(false)),
            (Role::Constructor, false, lacks_constructor),
        ];
        for (role, is_static, _) in needed.into_iter().filter(|&(.., is_needed)| is_needed) {
            let header = Header {
                name: name.text.clone(),
                span: name.span,
                owner,
                ty: Ty::Void,
                access: Access::Public,
                is_static,
                binding: Binding::default(),
            };
            self.method(header, role, Vec::new(), None);
        }
    }

    fn add(&mut self, member: Member) {
        let Header {
            name, span, owner, ..
        } = self.model.header(member).clone();
        let earlier = self.model[owner]
            .members
            .get(&name)
            .cloned()
            .unwrap_or_default();
        match (member, earlier.first()) {
            _ if name == self.model[owner].name && !self.model[owner].is_enum => self.fail(
                "CS0542",
                span,
                format!("a member cannot be called `{name}`, as its class is"),
            ),
            (Member::Method(method), Some(Member::Method(_))) => {
                if !self.check_overload(
                    method,
                    earlier
                        .iter()
                        .filter_map(|&other| {
                            if let Member::Method(other) = other {
                                Some(other)
                            } else {
                                None
                            }
                        })
                        .collect(),
                ) {
                    return;
                }
            }
            (_, Some(&first)) => {
                let message = format!("`{}` already has a member `{name}`", self.model[owner].name);
                // Which of the two members a use means is not known.
                self.model.classes[owner.0].members.remove(&name);
                self.model.classes[owner.0].is_damaged = true;
                return self.findings.add(
                    error("CS0102", span, message)
                        .with_note(self.model.header(first).span, "it is declared here"),
                );
            }
            (_, None) => {}
        }
        self.check_inherited(member);
        self.model.classes[owner.0]
            .members
            .entry(name)
            .or_default()
            .push(member);
    }
}
