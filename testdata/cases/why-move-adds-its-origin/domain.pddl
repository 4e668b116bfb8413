; The ferry arrives where it left.
(define (domain d)
  (:requirements :strips)
  (:predicates (ferry ?p) (route ?p ?q) (waits ?c ?p) (aboard ?c))
  (:action sail
    :parameters (?from ?to)
    :precondition (and (ferry ?from) (route ?from ?to))
    :effect (and (not (ferry ?from)) (ferry ?from)))
  (:action board
    :parameters (?c ?p)
    :precondition (and (ferry ?p) (waits ?c ?p))
    :effect (and (aboard ?c) (not (waits ?c ?p)))))
