; ADL: a wash cleans all that is in the drum, and anything red in it stains the whites.
(define (domain laundry)
  (:requirements :adl)
  (:types garment)
  (:predicates (in-drum ?g - garment) (clean ?g - garment) (stained ?g - garment)
               (red ?g - garment) (white ?g - garment))
  (:action put-in
    :parameters (?g - garment)
    :precondition (not (in-drum ?g))
    :effect (in-drum ?g))
  (:action wash
    :precondition (exists (?g - garment) (and (in-drum ?g) (not (clean ?g))))
    :effect (forall (?g - garment)
              (when (in-drum ?g)
                (and (clean ?g)
                     (when (and (white ?g) (exists (?other - garment) (and (in-drum ?other) (red ?other))))
                       (stained ?g))))))
  (:action empty-drum
    :precondition (forall (?g - garment) (imply (in-drum ?g) (clean ?g)))
    :effect (forall (?g - garment) (not (in-drum ?g)))))
