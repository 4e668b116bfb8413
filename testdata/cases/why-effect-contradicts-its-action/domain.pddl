; The action always applies, but its effect needs the opposite of its precondition.
(define (domain d)
  (:requirements :adl)
  (:predicates (lit) (warned))
  (:action light
    :parameters ()
    :precondition (and )
    :effect (and (lit)))
  (:action patrol
    :parameters ()
    :precondition (and (lit))
    :effect (and (when (not (lit)) (warned)))))
