"A counter is a block. Its variable last lives on after the method has ended."
class Counters : Object {
  from:by: [ :start :step |
    last := start.
    counter := [| last := last plus: step. ].
  ]
}
