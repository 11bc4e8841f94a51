"The built-in methods that send messages. Being SOL, they can be paused and stepped through like
 any others. Their sends never set an attribute. The other built-in methods are primitives."

class Object : Object {
  equalTo: [ :other | r := self identicalTo: other. ]
}

class True : Object {
  and: [ :other | r := other value. ]
  or: [ :other | r := true. ]
  ifTrue:ifFalse: [ :yes :no | r := yes value. ]
}

class False : Object {
  and: [ :other | r := false. ]
  or: [ :other | r := other value. ]
  ifTrue:ifFalse: [ :yes :no | r := no value. ]
}

class Integer : Object {
  timesRepeat: [ :body |
    "A plain Integer, whatever arithmetic a subclass has."
    count := 0 plus: self.
    turn := 0.
    r := [| r := count greaterThan: turn. ] whileTrue: [|
      turn := turn plus: 1.
      r := body value: turn.
    ].
  ]
}

class Block : Object {
  "With two literal blocks, this send is compiled to a loop."
  whileTrue: [ :body | r := [| r := self value. ] whileTrue: [| r := body value. ]. ]
}

"No class that a program can name: this is where every program starts."
class Program : Object {
  start [| r := (Main new) run. ]
}
