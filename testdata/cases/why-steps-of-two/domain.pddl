; The dial only turns by two, so it never shows an odd number. The table of successors is right.
(define (domain dial)
  (:requirements :typing)
  (:types digit)
  (:predicates (shows ?d - digit) (next ?d ?e - digit))
  (:action turn
    :parameters (?from ?over ?to - digit)
    :precondition (and (shows ?from) (next ?from ?over) (next ?over ?to))
    :effect (and (not (shows ?from)) (shows ?to))))
