package babyjub

import (
	"slices"

	"github.com/consensys/gnark-crypto/ecc/bn254/fr"
)

// A matrix is a list of rows. Its methods return new values.
type matrix []fr.Vector

// cauchy returns the t×t matrix of 1 / (c[i] − c[t+j]), given 2t constants.
func cauchy(c fr.Vector) matrix {
	t := len(c) / 2
	m := make(matrix, t)
	for i := range m {
		differences := make(fr.Vector, t)
		for j := range differences {
			differences[j].Sub(&c[i], &c[t+j])
		}
		m[i] = fr.BatchInvert(differences)
	}
	return m
}

func identityMatrix(size int) matrix {
	m := make(matrix, size)
	for i := range m {
		m[i] = make(fr.Vector, size)
		m[i][i].SetOne()
	}
	return m
}

// minor returns m without its first row and column.
func (m matrix) minor() (n matrix) {
	for _, row := range m[1:] {
		n = append(n, slices.Clone(row[1:]))
	}
	return n
}

func (m matrix) transposed() matrix {
	if len(m) == 0 {
		return nil
	}
	columns := make(matrix, len(m[0]))
	for j := range columns {
		columns[j] = make(fr.Vector, len(m))
		for i := range m {
			columns[j][i] = m[i][j]
		}
	}
	return columns
}

func (m matrix) times(v fr.Vector) fr.Vector {
	result := make(fr.Vector, len(m))
	for i := range m {
		result[i] = m[i].InnerProduct(v)
	}
	return result
}

func (m matrix) product(n matrix) matrix {
	columns := n.transposed()
	result := make(matrix, len(m))
	for i := range m {
		result[i] = columns.times(m[i])
	}
	return result
}

func (m matrix) power(exponent int) matrix {
	if exponent == 0 {
		return identityMatrix(len(m))
	}
	root := m.power(exponent / 2)
	if exponent%2 == 0 {
		return root.product(root)
	}
	return root.product(root).product(m)
}

// inverse is Gauss-Jordan elimination. It never has to swap rows, because every
// square part of a Cauchy matrix is invertible.
func (m matrix) inverse() matrix {
	size := len(m)
	rows := identityMatrix(size)
	for i := range rows {
		rows[i] = slices.Concat(m[i], rows[i])
	}
	scaled := make(fr.Vector, 2*size)
	for i, pivot := range rows {
		pivot.ScalarMul(pivot, new(fr.Element).Inverse(&pivot[i]))
		for j, row := range rows {
			if j != i {
				scaled.ScalarMul(pivot, &row[i])
				row.Sub(row, scaled)
			}
		}
	}
	for i := range rows {
		rows[i] = rows[i][size:]
	}
	return rows
}
