; Action costs: each crossing has its fare, and boarding has a fixed fee.
(define (domain ferry)
  (:requirements :typing :action-costs)
  (:types port)
  (:predicates (ashore ?p - port) (aboard ?p - port) (route ?from ?to - port))
  (:functions (total-cost) (fare ?from ?to - port))
  (:action board
    :parameters (?p - port)
    :precondition (ashore ?p)
    :effect (and (not (ashore ?p)) (aboard ?p) (increase (total-cost) 0.1)))
  (:action cross
    :parameters (?from ?to - port)
    :precondition (and (aboard ?from) (route ?from ?to))
    :effect (and (not (aboard ?from)) (aboard ?to) (increase (total-cost) (fare ?from ?to))))
  (:action land
    :parameters (?p - port)
    :precondition (aboard ?p)
    :effect (and (not (aboard ?p)) (ashore ?p))))
