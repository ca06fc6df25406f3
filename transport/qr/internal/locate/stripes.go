package locate

import "math"

// Stripes are the cross-section of a finder pattern: along any line through
// its centre, dark and light alternate in the ratio 1:1:3:1:1.
type stripes struct {
	centre, module float64 // in steps along the line
	inverted       bool
}

// A stripeScanner finds stripes from the peaks and troughs along a line. That
// needs no threshold between black and white, which glare and blur would move.
type stripeScanner struct {
	swing int // the least rise or fall that is not noise
	line  []uint8
	found []stripes
}

// calibrate sets the swing from the typical step between neighbouring pixels.
func (s *stripeScanner) calibrate(p *plane) {
	const least, most, sampleEvery = 8, 28, 13
	var histogram [256]int
	count := 0
	for y := 0; y < p.height; y += sampleEvery {
		row := p.row(y)
		for x := 1; x < len(row); x += sampleEvery {
			histogram[max(row[x], row[x-1])-min(row[x], row[x-1])]++
			count++
		}
	}
	median := 0
	for seen := histogram[0]; seen < count/2; seen += histogram[median] {
		median++
	}
	s.swing = min(least+3*median, most)
}

// scan returns the stripes in line. They are valid until the next scan.
func (s *stripeScanner) scan(line []uint8) []stripes {
	s.found = s.found[:0]
	var edges [4]float64 // the latest four
	from, rising := 0, false
	for count := 0; ; rising = !rising {
		to, more := turn(line, from, rising, s.swing)
		if to > from {
			edges = [4]float64{edges[1], edges[2], edges[3], crossing(line, from, to)}
			if count++; count >= len(edges) {
				s.match(line, edges, rising)
			}
		}
		if !more {
			return s.found
		}
		from = to
	}
}

// turn follows line from start to its next peak or trough, and reports whether
// the line turns back by swing after it.
func turn(line []uint8, start int, rising bool, swing int) (at int, turned bool) {
	var flip uint8
	if !rising {
		flip = 0xff
	}
	best := -1
	for i, pixel := range line[start:] {
		if value := int(pixel ^ flip); value > best {
			best, at = value, i
		} else if value <= best-swing {
			return start + at, true
		}
	}
	return start + at, false
}

// crossing returns where line passes halfway between its values at from and to.
func crossing(line []uint8, from, to int) float64 {
	half := (float64(line[from]) + float64(line[to])) / 2
	rising := line[to] > line[from]
	i := from + 1
	for i < to && (float64(line[i]) < half) == rising {
		i++
	}
	before, after := float64(line[i-1]), float64(line[i])
	return float64(i) - 0.5 + (half-before)/(after-before)
}

// match records stripes if the edges bound a finder's core and its light ring.
func (s *stripeScanner) match(line []uint8, edges [4]float64, inverted bool) {
	// Wider stripes are found on a smaller plane.
	const narrowest, widest = 0.8, 8
	// Blur and exposure move rising and falling edges in opposite directions,
	// so measure between edges of the same kind.
	first, second := edges[2]-edges[0], edges[3]-edges[1]
	module := (first + second) / 8
	gap := (edges[1] - edges[0] + edges[3] - edges[2]) / 2
	if module < narrowest || module > widest || math.Abs(first-second) > 0.5*module+0.5 || gap < 0.3*module || gap > 1.7*module {
		return
	}
	centre := (edges[0] + edges[1] + edges[2] + edges[3]) / 4
	// The dark ring must end on each side, unless the picture is cropped there.
	ends := func(from, to float64, rising bool) bool {
		if from < 0 || to >= float64(len(line)) {
			return true
		}
		_, turned := turn(line[int(from):int(to)+1], 0, rising, s.swing/2)
		return turned
	}
	if ends(centre-4.6*module, centre-2.6*module, !inverted) && ends(centre+2.6*module, centre+4.6*module, inverted) {
		s.found = append(s.found, stripes{centre, module, inverted})
	}
}

// across looks for stripes like the given ones on the line through p in the
// direction (dx, dy). Their centre is returned in steps from p.
func (s *stripeScanner) across(img *plane, p vec, dx, dy int, like stripes) (stripes, bool) {
	reach := int(8*like.module) + 1
	s.line = s.line[:0]
	for i := -reach; i <= reach; i++ {
		x, y := int(p.x)+i*dx, int(p.y)+i*dy
		switch {
		case x >= 0 && y >= 0 && x < img.width && y < img.height:
			s.line = append(s.line, img.pix[y*img.stride+x])
		case like.inverted:
			s.line = append(s.line, 0)
		default:
			s.line = append(s.line, 255)
		}
	}
	for _, found := range s.scan(s.line) {
		found.centre -= float64(reach) + 0.5
		if found.inverted == like.inverted && math.Abs(found.centre) < 1.5*found.module {
			return found, true
		}
	}
	return stripes{}, false
}
