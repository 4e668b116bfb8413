package packed

// An Array holds a value for each small number, and grows to take a larger one. The zero Array is ready to use.
type Array[K ~int32, V any] []V

// Get returns the value for a key, which is zero until it is set.
func (a Array[K, V]) Get(key K) (value V) {
	if int(key) < len(a) {
		return a[key]
	}
	return value
}

// At returns where the value for a key is kept, until the array next grows.
func (a *Array[K, V]) At(key K) *V {
	if missing := int(key) + 1 - len(*a); missing > 0 {
		*a = Grow(*a, missing)[:key+1]
	}
	return &(*a)[key]
}
