! Runs of the core for tools/check_platforms.py. Each prints a line with its counts, the bits of
! its last F, and a digest of every point that it asked for. The objectives use only + - * /,
! with parentheses that fix the order, so they have the same bits on any IEEE machine.
module objectives
  implicit none
  integer, parameter :: long = selected_int_kind(18)
  integer, parameter :: valleys = 1, tiny_valleys = 2, walled = 3, noisy = 4, saddle = 5
  integer :: problem
  integer(long) :: digest
contains
  subroutine objective(n, x, f, g, iflag)
    integer :: n, iflag, i
    double precision :: x(n), f, g(n), slope(n), bend, offset
    f = 1
    slope = 0
    do i = 1, n
      ! The sign of a NaN is the one bit that IEEE leaves open.
      if (x(i) == x(i)) digest = ieor(ishftc(digest, 7), transfer(x(i), digest))
      offset = x(i) - 1
      if (problem == saddle .and. i == 2) then
        bend = (x(i)*x(i)) - 1
        f = f + (bend*bend)
        slope(i) = (4*x(i))*bend
      else
        f = f + (offset*offset)
        slope(i) = slope(i) + (2*offset)
      end if
      if (problem /= saddle .and. i < n) then
        bend = x(i+1) - (x(i)*x(i))
        f = f + ((20*bend)*bend)
        slope(i) = slope(i) - ((80*x(i))*bend)
        slope(i+1) = slope(i+1) + (40*bend)
      end if
    end do
    if (problem == tiny_valleys) then  ! Products of gradients are subnormal.
      f = 1d-155*f
      slope = 1d-155*slope
    end if
    if (problem == walled .and. x(1) > 0.9d0) f = (huge(f)*f)*2
    if (problem == noisy) f = (f + (1d7*x(1))) - (1d7*x(1))
    if (iflag == 1) g = slope
  end subroutine
end module

program platform_runs
  use objectives
  implicit none
  integer, parameter :: methods(7) = [49, 50, 1, 2, 3, 4, 5], sizes(5) = [13, 3, 2, 5, 4]
  integer :: gradient, k
  do gradient = 0, 1
    do problem = valleys, saddle
      do k = 1, size(methods)
        call run(methods(k), sizes(problem), modern=.false., bounded=.false.)
        call run(methods(k), sizes(problem), modern=.true., bounded=.false.)
      end do
      call run(49, sizes(problem), modern=.true., bounded=.true.)
    end do
    problem = valleys
    call run(49, 150, modern=.true., bounded=.false.)
  end do
contains
  subroutine run(method, n, modern, bounded)
    integer :: method, n, i, info, iopt(20), iw(100)
    logical :: modern, bounded
    double precision :: f, x(n), g(n), low(n), high(n), ropt(10)
    double precision, allocatable :: w(:)
    allocate (w(n*(n + 41) + 240))
    call qnopts(method, modern, n, iopt, ropt)
    iopt(2) = 100
    iopt(4) = gradient
    if (n > 100) iopt(18) = n/5  ! Terms in place of H, until they fill their room.
    x = [(0.5d0 - dble(mod(i, 3))/1.25d0, i = 1, n)]
    if (problem == saddle) x(2) = 0
    low = -2
    high = 0.75d0
    digest = 0
    if (bounded) then
      call qnbdrv(method, objective, n, x, f, g, low, high, iopt, ropt, iw, w, size(w), info)
    else
      call qndriv(method, objective, n, x, f, g, iopt, ropt, iw, w, size(w), info)
    end if
    if (info < 1) error stop 'the core refused an argument'
    print '(4i4, 2l2, 3i6, 2z17.16)', problem, n, method, gradient, modern, bounded, info, &
      iw(1), iw(2), transfer(f, digest), digest
  end subroutine
end program
