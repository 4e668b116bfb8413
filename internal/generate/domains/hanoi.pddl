; The towers of Hanoi. A disc rests on a peg or on a larger disc.
(define (domain hanoi)
  (:requirements :strips)
  (:predicates (on ?disc ?below) (clear ?place) (fits-on ?disc ?below))

  (:action move
    :parameters (?disc ?from ?to)
    :precondition (and (fits-on ?disc ?to) (on ?disc ?from) (clear ?disc) (clear ?to))
    :effect (and (on ?disc ?to) (clear ?from)
                 (not (on ?disc ?from)) (not (clear ?to)))))
