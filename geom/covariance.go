package geom

import "math"

// Rotation returns the matrix that turns the x and y of a change of pose by an angle.
func Rotation(angle float64) Mat3 {
	sin, cos := math.Sincos(angle)
	return Mat3{{cos, -sin, 0}, {sin, cos, 0}, {0, 0, 1}}
}

// Lever returns the Jacobian of a lever arm. It takes a small change of one pose to the change of
// another that is rigidly joined to it at an offset.
func Lever(offset Vec) Mat3 { return Mat3{{1, 0, -offset.Y}, {0, 1, offset.X}, {0, 0, 1}} }

// Scale returns k m.
func (m Mat3) Scale(k float64) Mat3 {
	for i := range m {
		m[i] = [3]float64{k * m[i][0], k * m[i][1], k * m[i][2]}
	}
	return m
}

// Transpose returns mᵀ.
func (m Mat3) Transpose() Mat3 {
	return Mat3{{m[0][0], m[1][0], m[2][0]}, {m[0][1], m[1][1], m[2][1]}, {m[0][2], m[1][2], m[2][2]}}
}

// Mul returns m n.
func (m Mat3) Mul(n Mat3) (product Mat3) {
	for i := range m {
		x, y, z := m[i][0], m[i][1], m[i][2]
		product[i] = [3]float64{x*n[0][0] + y*n[1][0] + z*n[2][0], x*n[0][1] + y*n[1][1] + z*n[2][1], x*n[0][2] + y*n[1][2] + z*n[2][2]}
	}
	return product
}

// Through returns j m jᵀ: the covariance m after the linear map j.
func (m Mat3) Through(j Mat3) Mat3 { return j.Mul(m).Mul(j.Transpose()) }

// Ellipse describes the x and y part of a symmetric m: its larger and smaller
// eigenvalues, and the unit vector that goes with the larger.
func (m Mat3) Ellipse() (major, minor float64, axis Vec) {
	mean, skew := (m[0][0]+m[1][1])/2, V((m[0][0]-m[1][1])/2, m[0][1])
	return mean + skew.Len(), mean - skew.Len(), Polar(1, skew.Angle()/2)
}
