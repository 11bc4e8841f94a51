//! A program's types and their members, the library's among them.

use std::ops::Index;

use compact_str::CompactString;
use rustc_hash::FxHashMap;
use solide_syntax::Span;

use crate::constant::Constant;

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub classes: Vec<Class>,
    pub fields: Vec<Field>,
    pub methods: Vec<Method>,
    pub properties: Vec<Property>,
    pub by_name: FxHashMap<CompactString, ClassId>,
    /// Whether some array is used as an array of a wider type, so that storing in an array needs a
    /// check.
    pub has_covariance: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    /// The type of an expression for which an error was reported. It fits everywhere.
    Error,
    Void,
    Null,
    /// A class, a simple type or an enum.
    Class(ClassId),
    /// An array, by its element type and its rank.
    Array(ClassId, u8),
}

macro_rules! ids {
    ($($id:ident $table:ident $item:ident,)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $id(pub usize);

        impl Index<$id> for Model {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$table[id.0]
            }
        }
    )*};
}

ids! { ClassId classes Class, FieldId fields Field, MethodId methods Method, PropertyId properties Property, }

/// The library's first classes, in its order: each keyword with the name that .NET gives it.
pub const PREDEFINED: [(&str, &str); 11] = [
    ("object", "Object"),
    ("string", "String"),
    ("bool", "Boolean"),
    ("byte", "Byte"),
    ("char", "Char"),
    ("short", "Int16"),
    ("int", "Int32"),
    ("long", "Int64"),
    ("float", "Single"),
    ("double", "Double"),
    ("decimal", "Decimal"),
];

impl Ty {
    pub const OBJECT: Ty = Ty::Class(ClassId(0));
    pub const STRING: Ty = Ty::Class(ClassId(1));
    pub const BOOL: Ty = Ty::Class(ClassId(2));
    pub const BYTE: Ty = Ty::Class(ClassId(3));
    pub const CHAR: Ty = Ty::Class(ClassId(4));
    pub const SHORT: Ty = Ty::Class(ClassId(5));
    pub const INT: Ty = Ty::Class(ClassId(6));
    pub const LONG: Ty = Ty::Class(ClassId(7));
    pub const FLOAT: Ty = Ty::Class(ClassId(8));
    pub const DOUBLE: Ty = Ty::Class(ClassId(9));
    pub const DECIMAL: Ty = Ty::Class(ClassId(10));
    pub const ARRAY: Ty = Ty::Class(ClassId(11));
    pub const ENUM: Ty = Ty::Class(ClassId(12));

    pub fn predefined(keyword: &str) -> Option<Ty> {
        PREDEFINED
            .iter()
            .position(|(other, _)| *other == keyword)
            .map(|index| Ty::Class(ClassId(index)))
    }

    pub fn is_numeric(self) -> bool {
        matches!(self, Ty::Class(ClassId(3..=10)))
    }

    pub fn is_integral(self) -> bool {
        matches!(self, Ty::Class(ClassId(3..=7)))
    }

    /// Whether both types are numeric, and this type converts to `to` without a cast.
    pub fn widens_to(self, to: Ty) -> bool {
        let is_blocked = to == Ty::CHAR
            || (self, to) == (Ty::CHAR, Ty::SHORT)
            || (to == Ty::DECIMAL && !self.is_integral());
        matches!((self, to), (Ty::Class(ClassId(a @ 3..)), Ty::Class(ClassId(b @ ..=10))) if a < b && !is_blocked)
    }

    /// The class that has the type's members.
    pub fn class(self) -> Option<ClassId> {
        match self {
            Ty::Class(class) => Some(class),
            Ty::Array(..) => Ty::ARRAY.class(),
            _ => None,
        }
    }

    pub fn element(self) -> Ty {
        if let Ty::Array(element, _) = self {
            Ty::Class(element)
        } else {
            Ty::Error
        }
    }
}

#[derive(Clone, Debug)]
pub struct Class {
    pub name: CompactString,
    pub span: Span,
    pub base: Option<ClassId>,
    pub is_enum: bool,
    pub is_abstract: bool,
    pub is_static: bool,
    pub is_public: bool,
    pub is_library: bool,
    /// Whether the class may lack members, or its base, because of an error that has been reported.
    pub is_damaged: bool,
    pub members: FxHashMap<CompactString, Vec<Member>>,
    /// The class's own fields, constants too, in the order of the source.
    pub fields: Vec<FieldId>,
    /// The class's own methods, accessors and constructors too.
    pub methods: Vec<MethodId>,
    /// How many fields an instance has.
    pub size: u32,
    /// What runs before the class's first use, if anything must.
    pub preparation: Option<MethodId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member {
    Field(FieldId),
    Method(MethodId),
    Property(PropertyId),
}

/// What all members have.
#[derive(Clone, Debug)]
pub struct Header {
    pub name: CompactString,
    pub span: Span,
    pub owner: ClassId,
    /// The member's type. For a method, it is the type that the method returns.
    pub ty: Ty,
    pub access: Access,
    pub is_static: bool,
    pub binding: Binding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Public,
    Protected,
    Private,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Binding {
    pub is_virtual: bool,
    pub is_abstract: bool,
    pub is_override: bool,
    pub is_extern: bool,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub header: Header,
    pub is_read_only: bool,
    /// The field's value; `None` unless the field is a constant.
    pub constant: Option<Evaluation>,
    /// The field's index among the fields of an instance, or of the class.
    pub index: u32,
}

#[derive(Clone, Debug)]
pub enum Evaluation {
    Pending,
    Running,
    Done(Constant),
    Failed,
}

#[derive(Clone, Debug)]
pub struct Method {
    pub header: Header,
    pub role: Role,
    pub parameters: Vec<Parameter>,
    /// What a call sends. An override has the selector of the method that it overrides, and no
    /// other method has.
    pub selector: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Ordinary,
    Accessor,
    Constructor,
    /// Gives the fields their initial values. The static preparation then runs as the static
    /// constructor.
    Preparation,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: CompactString,
    pub span: Span,
    pub ty: Ty,
    pub mode: Mode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Value,
    Ref,
    Out,
    Params,
}

#[derive(Clone, Debug)]
pub struct Property {
    pub header: Header,
    pub get: Option<MethodId>,
    pub set: Option<MethodId>,
}

impl Mode {
    pub fn is_reference(self) -> bool {
        matches!(self, Mode::Ref | Mode::Out)
    }

    pub fn prefix(self) -> &'static str {
        ["", "ref ", "out ", "params "][self as usize]
    }
}

impl Binding {
    pub fn can_be_overridden(self) -> bool {
        self.is_virtual || self.is_abstract || self.is_override
    }
}

impl Model {
    pub fn header(&self, member: Member) -> &Header {
        match member {
            Member::Field(id) => &self[id].header,
            Member::Method(id) => &self[id].header,
            Member::Property(id) => &self[id].header,
        }
    }

    /// A class, its base, and so on.
    pub fn lineage(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self[class].base)
    }

    pub fn derives(&self, class: ClassId, base: ClassId) -> bool {
        self.lineage(class).any(|ancestor| ancestor == base)
    }

    /// The members of a name, the nearest class's first.
    pub fn members_named(&self, class: ClassId, name: &str) -> impl Iterator<Item = Member> {
        self.lineage(class)
            .filter_map(move |class| self[class].members.get(name))
            .flatten()
            .copied()
    }

    /// The method that a selector reaches in an instance of a class.
    pub fn implementation(&self, class: ClassId, selector: &str) -> Option<MethodId> {
        self.lineage(class)
            .flat_map(|class| &self[class].methods)
            .copied()
            .find(|&method| self[method].selector == selector)
    }

    /// How many static fields a class has. After them it keeps whether its preparation has begun.
    pub fn static_size(&self, class: ClassId) -> u32 {
        let mut fields = self[class].fields.iter().map(|&field| &self[field]);
        fields
            .rfind(|field| field.header.is_static && field.constant.is_none())
            .map_or(0, |last| last.index + 1)
    }

    pub fn is_enum(&self, ty: Ty) -> bool {
        matches!(ty, Ty::Class(class) if self[class].is_enum)
    }

    pub fn is_value_type(&self, ty: Ty) -> bool {
        ty.is_numeric() || ty == Ty::BOOL || self.is_enum(ty)
    }

    pub fn is_reference_type(&self, ty: Ty) -> bool {
        matches!(ty, Ty::Class(_) | Ty::Array(..)) && !self.is_value_type(ty)
    }

    /// The type that the values of `ty` are kept as.
    pub fn underlying(&self, ty: Ty) -> Ty {
        if self.is_enum(ty) { Ty::INT } else { ty }
    }

    pub fn default_value(&self, ty: Ty) -> Constant {
        match ty {
            Ty::BOOL => Constant::Bool(false),
            _ if self.is_value_type(ty) => Constant::Integer(0)
                .converted(Ty::INT, self.underlying(ty), false)
                .unwrap_or(Constant::Null),
            _ => Constant::Null,
        }
    }

    pub fn name_of(&self, ty: Ty) -> String {
        match ty {
            Ty::Error => "?".into(),
            Ty::Void => "void".into(),
            Ty::Null => "null".into(),
            Ty::Class(class) => self[class].name.to_string(),
            Ty::Array(element, rank) => format!(
                "{}[{}]",
                self[element].name,
                ",".repeat(usize::from(rank) - 1)
            ),
        }
    }

    /// The reverse of [`Model::name_of`].
    pub fn named(&self, name: &str) -> Option<Ty> {
        let (element, commas) = name
            .split_once('[')
            .map_or((name, None), |(element, rest)| {
                (element, Some(rest.len() as u8))
            });
        self.by_name
            .get(element)
            .map(|&class| commas.map_or(Ty::Class(class), |rank| Ty::Array(class, rank)))
    }

    /// A method's name as the stack and the profiler show it.
    pub fn name_of_method(&self, id: MethodId) -> String {
        let method = &self[id];
        if let Role::Ordinary | Role::Accessor = method.role {
            format!("{}.{}", self[method.header.owner].name, method.header.name)
        } else {
            method.selector.clone()
        }
    }

    /// A member as messages name it, such as `Shape.Scale(ref int)`.
    pub fn title(&self, member: Member) -> String {
        let header = self.header(member);
        let parameters = match member {
            Member::Method(method) if self[method].role != Role::Accessor => {
                self.parameter_list(&self[method].parameters)
            }
            _ => String::new(),
        };
        format!("{}.{}{parameters}", self[header.owner].name, header.name)
    }

    pub fn parameter_list(&self, parameters: &[Parameter]) -> String {
        let mut list = String::from("(");
        for (index, parameter) in parameters.iter().enumerate() {
            let comma = if index > 0 { ", " } else { "" };
            list.extend([comma, parameter.mode.prefix(), &self.name_of(parameter.ty)]);
        }
        list + ")"
    }
}
