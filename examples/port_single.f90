! POPT49 under the 1982 preset, ported to Fortran 90 in single precision from docs/method.md.
!
!     gfortran examples/port_single.f90 -o port_single
!     popt conform -- ./port_single
program port_single
   implicit none
   integer, parameter :: largest_n = 30
   character(2000) :: line
   integer :: n, m, ended
   real :: start(largest_n)

   do
      read (*, '(a)', iostat=ended) line
      if (ended /= 0) exit
      read (line, *) n, m, start(:n)
      call minimize(start(:n))
      call say('done', start(:n))
   end do

contains

   subroutine say(word, x)
      character(*), intent(in) :: word
      real, intent(in) :: x(:)
      write (*, '(a, *(1x, es16.8e3))') word, x
      flush (6)
   end subroutine

   subroutine minimize(x)
      real, intent(inout) :: x(:)
      real :: f, rho, h(n, n)
      real, dimension(n) :: g, x1, g1, s, u, z
      integer :: i, k, last_restart, short_steps
      logical :: carried, keep

      call say('eval', x)
      read (*, *) f, g
      rho = 0; last_restart = 0; short_steps = 0; carried = .false.
      do k = 0, 299
         if (norm2(g) <= 1e-8 .or. f <= 1e-16 .or. short_steps >= 2) return
         keep = rho > 0 .and. k - last_restart < 12*n
         if (keep) keep = updated(h, x - x1, g - g1, -rho*g1, -s, g1, u, z, carried)
         if (keep) then
            s = -matmul(h, g)
            keep = -dot_product(s, g) >= 1e-3*norm2(s)*norm2(g)
         end if
         if (.not. keep) then
            h = 0
            forall (i=1:n) h(i, i) = 1
            s = -g; carried = .false.; last_restart = k
         end if
         x1 = x; g1 = g
         rho = searched(x, f, g, s)
         if (rho <= 0 .and. .not. keep) return
         short_steps = merge(short_steps + 1, 0, norm2(x - x1) <= 1e-8)
      end do
   end subroutine

   ! Steps 6 to 19. False means a restart.
   logical function updated(h, d, y, gd, hg1, g1, u, z, carried)
      real, intent(inout) :: h(n, n), u(n), z(n)
      real, intent(in) :: d(n), y(n), gd(n), hg1(n), g1(n)
      logical, intent(inout) :: carried
      real :: hy(n), v(n), w(n), tau, eps, alpha, beta, sigma, delta, omega, a, b, c, phi(6), q
      integer :: attempt

      updated = .false.
      hy = matmul(h, y); v = d - hy; w = gd - y; tau = dot_product(v, w)
      if (tau <= 0) return
      do attempt = merge(1, 2, carried), 2
         if (attempt == 2) u = hg1
         if (attempt == 2) z = g1
         eps = dot_product(u, z); omega = 0
         if (eps > 0) then
            u = u*sqrt(tau/eps); z = z*sqrt(tau/eps)
            alpha = dot_product(y, u)/tau; beta = dot_product(y, v)/tau
            sigma = dot_product(u, w)/tau; delta = beta + 1; omega = 1 - sigma**2
            if (abs(beta) <= 0) exit
         end if
         if (omega <= 0 .and. attempt == 2) return
         a = beta**2*omega; b = beta*delta*omega; c = (beta*sigma - alpha)**2
         if (omega <= 0 .or. b + c <= 0) cycle
         phi = [c/(a + c), c/(b + c), 2*c/(a + b + 2*c), 1., max(c - b, 0.)/(a + c), &
                merge(0., (c - b)/(a + c), beta*delta > 0)]/(b + c)
         if (phi(m) < 0 .or. phi(m) > 1e4) then
            if (beta*delta <= 0) cycle
            phi = 0
         end if
         q = (delta - phi(m)*(b + c))/beta
         if (q <= 0) return
         u = beta*u - alpha*v; z = (delta*z - (alpha + sigma)*w)/q
         h = h + (square(v) - phi(m)*square(u))/(tau*beta)
         carried = .true.; updated = .true.
         return
      end do
      a = dot_product(y, hy); b = dot_product(y, d)
      if (a <= 0 .or. b <= 0) return
      h = h + 2*square(d)/b - square(d + hy)/(a + b)
      carried = .false.; updated = .true.
   end function

   function square(v)
      real, intent(in) :: v(n)
      real :: square(n, n)
      square = spread(v, 1, n)*spread(v, 2, n)
   end function

   ! Step 21. A sample is (rho, F, slope). The result is 0 on failure.
   real function searched(x, f, g, s) result(rho)
      real, intent(inout) :: x(n), f, g(n)
      real, intent(in) :: s(n)
      real :: gradient(n), p, t, lo(3), hi(3), near(3), trial(3)
      integer :: count
      logical :: fell, cornered

      p = dot_product(s, g); rho = min(1., -4*f/p); lo = [0., f, p]; hi = 0
      do count = 1, 20
         call say('eval', x + rho*s)
         read (*, *) trial(2), gradient
         trial(1) = rho; trial(3) = dot_product(s, gradient); near = lo
         fell = all(abs(trial) <= huge(f)) .and. trial(2) - f <= 0.01*rho*p
         if (fell .and. trial(3) <= 0) then
            lo = trial
         else
            hi = trial
         end if
         cornered = abs(trial(3)) <= -0.01*p .or. (hi(1) > 0 .and. lo(1) >= 0.99*hi(1))
         if (fell .and. (trial(2) - f >= 0.99*rho*p .or. cornered)) then
            x = x + rho*s; f = trial(2); g = gradient
            return
         else if (hi(1) <= 0) then
            t = guess(near, trial)
            rho = merge(max(t, 2*rho), 3*rho, t > rho)
         else if (.not. all(abs(hi) <= huge(f))) then
            rho = lo(1) + 0.1*(hi(1) - lo(1))
         else
            t = merge((lo(1) + hi(1))/2, guess(lo, hi), hi(3) < 0)
            rho = max(t, lo(1) + 0.01*(hi(1) - lo(1)))
         end if
      end do
      rho = 0
   end function

   real function guess(near, far)
      real, intent(in) :: near(3), far(3)
      real :: a, b, e, k
      a = (far(2) - near(2))/(near(3)*(far(1) - near(1))); b = far(3)/near(3); e = b - 3*a + 2
      k = e + sqrt(e**2 - 3*(b - 2*a + 1))
      if (.not. k > 0) k = 1 - b
      guess = merge(near(1) + (far(1) - near(1))/k, 0., k > 0)
   end function
end program
