; Derived predicates: power flows through closed wires, and only a dead post is safe to mend.
(define (domain lanterns)
  (:requirements :adl :derived-predicates)
  (:types post)
  (:predicates (generator ?p - post) (wire ?from ?to - post) (closed ?from ?to - post)
               (broken ?p - post) (live ?p - post) (lit ?p - post) (safe ?p - post))
  (:derived (live ?p - post)
    (or (generator ?p) (exists (?from - post) (and (closed ?from ?p) (live ?from)))))
  (:derived (lit ?p - post) (and (live ?p) (not (broken ?p))))
  (:derived (safe ?p - post) (not (live ?p)))
  (:action close
    :parameters (?from ?to - post)
    :precondition (and (wire ?from ?to) (not (closed ?from ?to)))
    :effect (closed ?from ?to))
  (:action open
    :parameters (?from ?to - post)
    :precondition (closed ?from ?to)
    :effect (not (closed ?from ?to)))
  (:action mend
    :parameters (?p - post)
    :precondition (and (broken ?p) (safe ?p))
    :effect (not (broken ?p))))
