package ground

import "slices"

// The functions here treat ascending slices as sets. Nearly all of these have a handful of members,
// for which plain loops beat the general algorithms.

const shortList = 12

// sortedSet sorts facts in place and removes repeats.
func sortedSet(facts []Fact) []Fact {
	if len(facts) > shortList {
		slices.Sort(facts)
		return slices.Compact(facts)
	}
	repeats := false
	for i := 1; i < len(facts); i++ {
		f, j := facts[i], i
		for ; j > 0 && facts[j-1] >= f; j-- {
			repeats = repeats || facts[j-1] == f
			facts[j] = facts[j-1]
		}
		facts[j] = f
	}
	if repeats {
		return slices.Compact(facts)
	}
	return facts
}

// subtract removes the members of other from set, in place.
func subtract(set, other []Fact) []Fact {
	kept, j := 0, 0
	for _, f := range set {
		for j < len(other) && other[j] < f {
			j++
		}
		if j == len(other) || other[j] != f {
			set[kept] = f
			kept++
		}
	}
	return set[:kept]
}

func contains(set []Fact, f Fact) bool {
	if len(set) <= shortList {
		return slices.Contains(set, f)
	}
	_, found := slices.BinarySearch(set, f)
	return found
}
