; Baking uses the dough, and makes nothing.
(define (domain d)
  (:requirements :typing)
  (:types loaf)
  (:predicates (dough ?l - loaf) (baked ?l - loaf) (sold ?l - loaf))
  (:action knead
    :parameters (?l - loaf)
    :precondition (and )
    :effect (and (dough ?l)))
  (:action bake
    :parameters (?l - loaf)
    :precondition (and (dough ?l))
    :effect (and (not (dough ?l))))
  (:action sell
    :parameters (?l - loaf)
    :precondition (and (baked ?l))
    :effect (and (sold ?l))))
