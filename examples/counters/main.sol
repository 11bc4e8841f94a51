"Two queues hand out tickets, each from a counter of its own.

 Step into a value, and the Outliner shows
 the variable that the block has kept."
class Main : Object {
  run [|
    counters := Counters new.
    letters := counters from: 100 by: 1.
    parcels := counters from: 500 by: 10.

    served := 0.
    _ := 3 timesRepeat: [ :turn |
      _ := self call: (letters value) to: 'letters'.
      served := served plus: 1.
    ].
    _ := self call: (parcels value) to: 'parcels'.
    _ := self call: (served plus: 1) to: 'served in all'.
  ]

  call:to: [ :number :desk |
    _ := (desk concatenateWith: ': ') print.
    _ := (number asString) print.
    _ := '\n' print.
  ]
}
