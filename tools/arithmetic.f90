! meson.build runs this under the environment's flags. It stops with a nonzero code
! unless they leave IEEE double arithmetic as written, and default integers of 32 bits.
program arithmetic
  double precision, volatile :: one = 1d0, zero = 0d0, small = 1d-300, step = 2d0**(-30)
  double precision, volatile :: five = 5d0, result
  double precision :: a, b
  if (storage_size(a) /= 64 .or. storage_size(1) /= 32) stop 1
  a = one + step
  b = one + 2*step
  result = a*a - b             ! Not 0 if fused, or kept wider.
  if (result /= 0) stop 2
  a = step*step
  b = one
  result = (a + b) - b         ! Not 0 if reordered.
  if (result /= 0) stop 3
  a = zero/zero
  if (a == a) stop 4
  result = small*1d-10         ! 0 if subnormals are flushed.
  if (result == 0) stop 5
  result = five/3d0            ! Another number if it is a product.
  if (result /= 1.6666666666666667d0) stop 6
end program
