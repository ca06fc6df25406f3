package locate

import "slices"

// pairs returns the symbols that can be made from two of the finders. The
// third may be too faint for the search, or under glare or a thumb.
func pairs(p pyramid, finders []finder) (symbols []Symbol) {
	const considered = 4
	best := finders[:min(len(finders), considered)]
	for _, a := range best {
		for _, b := range best {
			for missing := range seats {
				if s, ok := complete(p, a, b, missing); ok && !s.among(finders, missing) {
					symbols = append(symbols, s)
				}
			}
		}
	}
	return likeliest(symbols)
}

// complete puts a and b in the seats after the missing one, and fills that.
func complete(p pyramid, a, b finder, missing int) (Symbol, bool) {
	const convincing = 0.4 // match of the timing patterns
	seatA, seatB := (missing+1)%len(seats), (missing+2)%len(seats)
	l, ok := measure(a, b, seats[seatB].sub(seats[seatA]))
	if !ok {
		return Symbol{}, false
	}
	s := Symbol{img: p.view(min(a.modulePx(), b.modulePx()), a.inverted), span: l.span}
	flat := fitHomography(slices.Concat(l.from.anchors(seats[seatA].times(l.span)), l.to.anchors(seats[seatB].times(l.span))))
	guess := flat.frame(seats[missing].times(l.span))
	third, seen := refine(s.img, bestShift(s.img, guess))
	if !seen {
		third = finder{frame: guess, inverted: a.inverted}
	}
	s.finders[seatA], s.finders[seatB], s.finders[missing] = l.from, l.to, third
	match := s.layout(s.versions()[0]).match()
	s.doubt = -third.match - match
	return s, seen || match >= convincing
}

// among reports whether the finder in the seat is one of those that the search
// found, in which case triples has had its turn with the symbol.
func (s Symbol) among(finders []finder, seat int) bool {
	return slices.ContainsFunc(finders, func(f finder) bool { return f.overlaps(s.finders[seat].frame) })
}
