; The purse never holds the price, even if spending did no harm.
(define (domain d)
  (:requirements :typing)
  (:types ware coins)
  (:predicates (purse ?n - coins) (price ?w - ware ?n - coins) (owned ?w - ware) (sum ?total ?a ?b - coins))
  (:action buy
    :parameters (?w - ware ?had ?cost ?rest - coins)
    :precondition (and (purse ?had) (price ?w ?cost) (sum ?had ?cost ?rest))
    :effect (and (owned ?w) (not (purse ?had)) (purse ?rest))))
