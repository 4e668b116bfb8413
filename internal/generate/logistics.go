package generate

import "slices"

const (
	parcelsPerCity = 4
	citiesPerPlane = 4
)

// Logistics asks for n parcels to be taken from one random place to another. Each city has an
// airport, a depot and a truck; the numbers of cities and planes grow with n.
func Logistics(n int, seed uint64) Task {
	var p problem
	random := newRandom(n, seed)
	cityCount := 2 + n/parcelsPerCity
	cities, trucks := numbered("city", cityCount), numbered("truck", cityCount)
	airports, depots := numbered("airport", cityCount), numbered("depot", cityCount)
	planes, parcels := numbered("plane", 1+cityCount/citiesPerPlane), numbered("parcel", n)
	p.declare("city", cities...)
	p.declare("airport", airports...)
	p.declare("place", depots...)
	p.declare("truck", trucks...)
	p.declare("plane", planes...)
	p.declare("parcel", parcels...)

	for i, city := range cities {
		p.holds("part-of", airports[i], city)
		p.holds("part-of", depots[i], city)
		p.holds("at", trucks[i], []string{airports[i], depots[i]}[random.IntN(2)])
	}
	for _, plane := range planes {
		p.holds("at", plane, airports[random.IntN(cityCount)])
	}
	places := slices.Concat(airports, depots)
	for _, parcel := range parcels {
		from := random.IntN(len(places))
		to := (from + 1 + random.IntN(len(places)-1)) % len(places)
		p.holds("at", parcel, places[from])
		p.wants("at", parcel, places[to])
	}
	return p.task("logistics", n, "logistics")
}
