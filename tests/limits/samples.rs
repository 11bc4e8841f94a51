//! In each language, programs that come as near to a limit as a number says.

pub struct Sample {
    pub file: &'static str,
    /// Prints the number that EXPRESSION is.
    printing: &'static str,
    /// How deep EXPRESSION is nested in `printing`.
    levels: usize,
    pub has_operators: bool,
    /// Counts COUNT down by recursion, and prints it.
    pub recursion: &'static str,
    /// Doubles a string of one byte COUNT times, and prints 1.
    pub doubling: &'static str,
}

impl Sample {
    pub fn printing(&self, expression: &str) -> String {
        self.printing.replace("EXPRESSION", expression)
    }

    /// A program that is nested so many `levels` deep, and prints 1.
    pub fn nested(&self, levels: usize) -> String {
        self.printing(&format!(
            "{}1{}",
            "(".repeat(levels - self.levels),
            ")".repeat(levels - self.levels)
        ))
    }
}

pub const SAMPLES: [Sample; 5] = [
    Sample {
        file: "main.sol26",
        printing: "class Main : Object { run [| n := EXPRESSION. _ := (n asString) print. ] }",
        levels: 1,
        has_operators: false,
        recursion: "class Main : Object { run [| _ := ((self down: COUNT) asString) print. ]
            down: [:n | r := (n equalTo: 0) ifTrue: [| r := 0. ] ifFalse: [| r := (self down: (n minus: 1)) plus: 1. ]. ] }",
        doubling: "class Main : Object { run [| s := 'x'. _ := COUNT timesRepeat: [:i | s := s concatenateWith: s. ]. _ := '1' print. ] }",
    },
    Sample {
        file: "main.marvin",
        printing: "| n | n: EXPRESSION. Transcript print: n",
        levels: 0,
        has_operators: true,
        recursion: "Transcript print: ((| down: n = ( n = 0 ifTrue: [^0]. ^(down: n - 1) + 1 ) |) down: COUNT)",
        doubling: "| s <- ['x'] | COUNT timesRepeat: [s: s, s]. Transcript print: 1",
    },
    Sample {
        file: "main.mplus",
        printing: "Number n := EXPRESSION; n.print();",
        levels: 0,
        has_operators: true,
        recursion: r#"method("down", [| Number, "n" |]) { if(n == 0) { return(0); }; return(down(n - 1) + 1); }; down(COUNT).print();"#,
        doubling: r#"String s := "x"; Number i := 0; while({ i < COUNT }) { s = s + s; i = i + 1; }; 1.print();"#,
    },
    Sample {
        file: "main.cs",
        printing: "class P { static void Main() { int n = EXPRESSION; Console.Write(n); } }",
        levels: 1,
        has_operators: true,
        recursion: "class P { static int Down(int n) { return n == 0 ? 0 : Down(n - 1) + 1; } static void Main() { Console.Write(Down(COUNT)); } }",
        doubling: r#"class P { static void Main() { string s = "x"; for (int i = 0; i < COUNT; i++) s += s; Console.Write(1); } }"#,
    },
    Sample {
        file: "main.bio",
        printing: "def onSTART() PRINT({ EXPRESSION }) end",
        levels: 2,
        has_operators: true,
        recursion: "def down(n) IF({ n == 0 }, RET(0)) RET(ADD(down({ n - 1 }), 1)) end def onSTART() PRINT(down(COUNT)) end",
        doubling: r#"def onSTART() AS_LOC(s, "x") FOR(AS_LOC(i, 0), { i < COUNT }, AS_LOC(s, { s + s }), INC(i)) PRINT(1) end"#,
    },
];
