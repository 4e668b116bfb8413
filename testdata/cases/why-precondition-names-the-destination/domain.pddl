; Riding asks to be at the destination already.
(define (domain d)
  (:requirements :typing)
  (:types stop)
  (:predicates (at ?s - stop) (line ?s ?t - stop))
  (:action ride
    :parameters (?from ?to - stop)
    :precondition (and (at ?to) (line ?from ?to))
    :effect (and (not (at ?from)) (at ?to))))
