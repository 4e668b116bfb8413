; The crate leaves the cart, and is then nowhere.
(define (domain d)
  (:requirements :typing)
  (:types crate yard)
  (:predicates (cart ?y - yard) (at ?c - crate ?y - yard) (loaded ?c - crate))
  (:action pull
    :parameters (?y ?z - yard)
    :precondition (and (cart ?y))
    :effect (and (not (cart ?y)) (cart ?z)))
  (:action load
    :parameters (?c - crate ?y - yard)
    :precondition (and (cart ?y) (at ?c ?y))
    :effect (and (loaded ?c) (not (at ?c ?y))))
  (:action unload
    :parameters (?c - crate ?y - yard)
    :precondition (and (cart ?y) (loaded ?c))
    :effect (and (not (loaded ?c)))))
