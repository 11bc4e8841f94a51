//! A program in each language, with changes that it takes and changes that it refuses.

/// Replacements in a text.
pub type Edits<'a> = &'a [(&'a str, &'a str)];

/// A program that prints the results of `one` and of a recursion that ends in `one`, then a `|`,
/// and both again.
pub struct Sample {
    pub name: &'static str,
    pub text: &'static str,
    /// What `one` is called, and what it answers.
    pub one: (&'static str, &'static str),
    /// Makes `one` answer 7 by a new method; the names that come of that; and a call of the new method.
    pub addition: (Edits<'static>, &'static [&'static str], &'static str),
    pub comment: &'static str,
    /// Changes, and what the program then prints in its second half.
    pub taken: &'static [(Edits<'static>, &'static str)],
    pub refused: &'static [(Edits<'static>, &'static str)],
}

pub const SAMPLES: [Sample; 5] = [
    Sample {
        name: "a.sol",
        text: "class Base : Object { one [| r := 9. ] }
class Box : Base {
  one [| r := 1. ]
  sum: [:n | r := (n equalTo: 0) ifTrue: [| s := self one. ] ifFalse: [| s := n plus: (self sum: (n minus: 1)). ]. ]
  show [| _ := ((self one) asString) print. _ := ((self sum: 4) asString) print. ]
}
class Idle : Object {}
class Main : Object { run [| b := Box new. _ := b show. _ := '|' print. _ := b show. ] }",
        one: ("Box»one", "r := 1"),
        addition: (&[("r := 1", "r := (Extra new) seven"), ("class Idle", "class Extra : Box { seven [| r := 7. ] } class Idle")], &["Box»one", "Extra»seven"], "(Extra new) seven"),
        comment: "\"A note.\"\n",
        taken: &[(&[("one [| r := 1. ]", "")], "919"), (&[("n plus:", "n multiplyBy:")], "124")],
        refused: &[
            (&[("Box : Base", "Box : Object")], "the parent of Box has changed"),
            (&[("class Idle : Object {}", "")], "the class Idle has been removed"),
        ],
    },
    Sample {
        name: "a.marvin",
        text: "| box. copy |
box: (| parent* = [(| up* = [lobby]. sum: n = ( ^n ) |)]. size <- [2 + 2].
    one = ( ^1 ).
    sum: n = ( n = 0 ifTrue: [^one]. ^(resend sum: n) + (sum: n - 1) ).
    count = ( | step <- [0 + 1] | ^(| n <- [0]. add: k = ( n: n + k. ^n ) |) add: step ).
    show = ( Transcript << one << (sum: size). count )
|).
copy: box clone.
copy show. Transcript << '|'. copy show",
        one: ("box»one", "^1"),
        addition: (&[("^1 ).", "^seven ). seven = ( | no <- [false] | ^no ifTrue: [0] ifFalse: [7] ).")], &["box»one", "box»seven"], "copy seven"),
        comment: "\"A note.\"\n",
        taken: &[
            (&[("n) + (sum", "n) * (sum")], "124"),
            // The literal in `count` has counted once, and its step is not computed again.
            (&[("(sum: size). count", "count"), ("n + k", "n + k + k")], "13"),
            (&[("^1", "^(| v = [5]. get = ( ^v ) |) get")], "515"),
            (&[("( ^n ) |", "( ^n + more ). more = ( ^1 ) |")], "115"),
        ],
        refused: &[
            (&[("2 + 2", "2 + 3")], "a.marvin has changed outside its methods"),
            (&[("box clone", "box")], "a.marvin has changed outside its methods"),
            (&[("one = ( ^1 ).", "")], "box»one has been removed"),
            (&[("0 + 1", "0 + 2")], "the initial value [0 + 2] is new, and is computed only as its file is loaded"),
            (&[("one =", "size: n = ( ). one =")], "box»size: is new, but its object has such a slot already"),
        ],
    },
    Sample {
        name: "a.mplus",
        text: r#"Object.method("one", Null) { return(9); };
Object Box := Object.clone();
Box.method("one", Null) { return(1); };
Box.method("sum", [| Number, "n" |]) { if(n == 0) { return(self.one()); }; return(n + self.sum(n - 1)); };
Box.method("show", Null) { self.one().print(); self.sum(4).print(); };
Box copy := Box.clone();
copy.show(); "|".print();
if(True) { method("again", Null) { copy.show(); }; };
method("late", Null) { again(); };
Object Later := Object.clone();
late();"#,
        one: ("Box»one", "return(1"),
        addition: (&[("return(1); };", "return(self.seven()); }; Box.method(\"seven\", Null) { 7 };")], &["Box»one", "Box»seven"], "copy.seven()"),
        comment: "// A note.\n",
        taken: &[
            (&[("n + self", "n * self")], "124"),
            (&[("{ again(); }", "{ 0.print(); again(); }"), ("{ copy.show(); }", "{ 5.print(); }")], "05"),
            (&[("Box.method(\"one\", Null) { return(1); };", "")], "919"),
            (&[("\"n\" |]", "\"n\"; String, \"s\" |]"), ("n - 1", "n - 2, s"), ("sum(4", "sum(4, \"\"")], "17"),
        ],
        refused: &[
            (&[("Box.clone()", "Box")], "a.mplus has changed outside its methods"),
            (&[("late();", "Later.method(\"x\", Null) {}; late();")], "Later»x is new, and its owner does not exist yet"),
            (&[("late();", "method(\"x\", [| Later, \"a\" |]) {}; late();")], "x has a parameter whose type is not an object that exists by that name"),
            (&[("\"late\", Null", "\"late\", [| Number, \"n\" |]")], "late has other parameters, but its definition is not in force"),
            (&[("method(\"late\", Null) { again(); };", "")], "late has been removed, but its definition is not in force"),
            (&[("late();", "Box.method(\"one\", Null) {}; late();")], "Box»one is defined more or fewer times than it was"),
        ],
    },
    Sample {
        name: "a.cs",
        text: r#"using System;
class Base { public virtual int One() { return 9; } public virtual int Step { get { return Inc(0); } } int Inc(long n) { return 1; } }
class Box : Base {
    const int Depth = 4; static int made = 0; int size = Depth;
    public override int One() { return 1; }
    int Sum(int n) { return n == 0 ? One() : n + Sum(n - Step); }
    public void Show() { Console.Write(One()); Console.Write(Sum(size)); }
}
class Idle { }
class Program { static void Main() { Box b = new Box(); b.Show(); Console.Write("|"); b.Show(); } }"#,
        one: ("Box.One", "One() { return 1"),
        addition: (&[("One() { return 1; }", "One() { return Seven(); } public static int Seven() { return 7; }")], &["Box.One", "Box.Seven"], "Box.Seven()"),
        comment: "// A note.\n",
        taken: &[
            (&[("n + Sum", "n * Sum")], "124"),
            (&[("public override int One() { return 1; }", "")], "919"),
            (&[("int Sum", "public override int Step { get { return 2; } } int Sum")], "17"),
            (&[("int Inc(", "int Inc(int n) { return 4; } int Inc(")], "15"),
            (&[("int Sum(int n)", "long Sum(long n)")], "111"),
            (&[("size = Depth", "size = 2"), ("Sum(size)", "size + new Box().size")], "16"),
        ],
        refused: &[
            (&[("int size", "int more; int size")], "the fields of Box have changed"),
            (&[("Depth = 4", "Depth = 5")], "the constants of Box have changed"),
            (&[("made = 0", "made = 1")], "the initial value of Box.made has changed"),
            (&[("Idle {", "Idle { static Idle() { }")], "the static initialisation of Idle has changed"),
            (&[("Idle {", "Idle : Base {")], "the base of Idle has changed"),
            (&[("class Idle { }", "")], "the type Idle has been removed"),
            (&[("class Idle", "class More { } class Idle")], "the type More is new"),
            (&[("class Idle { }", ""), ("class Base", "class Idle { } class Base")], "the order of the types has changed"),
            (&[("static void Main", "static void Go"), ("Idle {", "Idle { static void Main() { }")], "Main has moved to another class"),
            (&[("void Show() {", "int Show() { if (made > 0) return 0;"), ("(size)); }", "(size)); return 1; }")], "Box.Show is gone or has another signature, and Program.Main, which is running, calls it"),
        ],
    },
    Sample {
        name: "a.bio",
        text: r#"#INCLUDE("<stdlib/list.biom>")
def one() RET(1) end
def sum(n, step=1) IF(EQ(n, 0), RET(one())) RET(ADD(n, sum(SUB(n, step)))) end
def show() PRINT(one()) PRINT(sum(4)) end
def idle() DN() end
def watch() DN() end
def onSTART() ATTACH_TO_EVENT(one, watch) show() PRINT("|") show() end"#,
        one: ("one", "RET(1"),
        addition: (&[("RET(1) end", "RET(seven()) end def seven(n=7) RET(n) end")], &["one", "seven"], "seven()"),
        comment: "@ A note.\n",
        taken: &[
            (&[("ADD(n,", "MUL(n,")], "124"),
            (&[("step=1", "step=2")], "17"),
            (&[("step=1", "step=1, more=1"), ("ADD(n,", "ADD(more,")], "15"),
            (&[("watch() DN() end", "watch() PRINT(0) end")], "01011"),
        ],
        refused: &[
            (&[("def idle() DN() end", "")], "the function idle has been removed"),
            (&[("show() PRINT(one", "show(n=1) PRINT(one")], "the parameters of show have changed, and onSTART, which is running, calls it"),
            (&[("def one()", "def one(n=1)")], "the parameters of one have changed, and it is an event"),
            (&[("def watch()", "def watch(n=1)")], "the parameters of watch have changed, and it observes an event"),
            (&[("onSTART()", "onSTART(args)")], "the parameters of onSTART have changed, and the program starts with it"),
        ],
    },
];

impl Sample {
    /// The edit that makes `one` answer `to` in place of `from`.
    pub fn answering(&self, from: &str, to: &str) -> [String; 2] {
        [from, to].map(|number| self.one.1.replace('1', number))
    }
}
