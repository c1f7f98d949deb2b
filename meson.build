project(
  'spona-popt', 'c', 'fortran',
  version: '0.2.0',
  license: 'BSD-3-Clause',
  meson_version: '>=1.2',
  default_options: ['buildtype=release'],
)

py = import('python').find_installation(pure: false)
fortran = meson.get_compiler('fortran')

# The core must give the reference's bits. A fused multiply-add rounds once where the
# reference rounds twice, so this flag comes last. Others that change results are refused.
same_bits = get_option('other_bits') ? [] : ['-ffp-contract=off']
if not get_option('other_bits')
  given = fortran.cmd_array() + meson.get_compiler('c').cmd_array()
  foreach name : ['fortran_args', 'fortran_link_args', 'c_args', 'c_link_args']
    given += get_option(name)
  endforeach
  foreach flag : given
    foreach unsafe : [
      '-Ofast', '-ffast-math', '-funsafe-math', '-fassociative-math', '-freciprocal-math',
      '-ffinite-math', '-fno-signed-zeros', '-fno-sign-zero', '-fno-protect-parens', '-mdaz-ftz',
      '-mfpmath=387', '-mfpmath=both', '-mfpmath=sse,387', '-mfpmath=sse+387', '-freal-8',
      '-fdefault-integer', '-fdefault-real', '-finteger-4', '-ffpe-trap', '-fno-automatic',
    ]
      if flag.startswith(unsafe)
        error(flag, 'would change popt\'s results. Remove it from FFLAGS, CFLAGS and LDFLAGS.')
      endif
    endforeach
  endforeach
  if meson.can_run_host_binaries()
    probe = fortran.run(files('tools/arithmetic.f90'), args: ['-O2'] + same_bits, name: 'IEEE arithmetic')
    if probe.compiled() and probe.returncode() != 0
      error('The arithmetic is not IEEE double with these flags:', ' '.join(given))
    endif
  endif
endif

core_sources = files(
  'fortran/bounded.f', 'fortran/driver.f', 'fortran/modern_box.f', 'fortran/modern_check.f',
  'fortran/modern_differences.f', 'fortran/modern_driver.f', 'fortran/modern_metric.f',
  'fortran/modern_noise.f', 'fortran/modern_probe.f', 'fortran/modern_product.f',
  'fortran/modern_revise.f', 'fortran/modern_rivals.f', 'fortran/modern_scaling.f',
  'fortran/modern_stall.f', 'fortran/modern_step.f', 'fortran/modern_stopping.f',
  'fortran/modern_terms.f', 'fortran/modern_wolfe.f', 'fortran/options.f', 'fortran/paper_popt49.f',
  'fortran/paper_popt50.f', 'fortran/part_cholesky.f', 'fortran/part_diagnosis.f',
  'fortran/part_differences.f', 'fortran/part_dogleg.f', 'fortran/part_goldstein.f',
  'fortran/part_interpolate.f', 'fortran/part_packed.f', 'fortran/part_protocol.f',
  'fortran/part_stopping.f', 'fortran/part_update.f', 'fortran/part_vectors.f', 'fortran/popt49.f',
  'fortran/popt50.f', 'fortran/stepper.f',
)

numpy_paths = run_command(
  py, '-c', 'import numpy, numpy.f2py; print(numpy.get_include()); print(numpy.f2py.get_include())',
  check: true,
).stdout().strip().splitlines()

fingerprint = run_command(
  py, '-c', 'import pathlib, runpy; loader = runpy.run_path("popt/_fortran/loader.py"); ' +
  'print(loader["fingerprint"](pathlib.Path("fortran")))',
  check: true,
).stdout().strip()

# The same sources twice on x86-64: popt/_fortran/loader.py picks a module by the processor.
variants = {'_core': []}
if host_machine.cpu_family() == 'x86_64' and fortran.has_argument('-mavx2')
  variants += {'_core_avx2': ['-mavx2']}
endif

foreach name, flags : variants
  signatures = configure_file(
    input: 'fortran/popt.pyf', output: name + '.pyf',
    configuration: {
      'MODULE': name, 'COMPILER': fortran.get_id() + ' ' + fortran.version(), 'SOURCES': fingerprint,
    },
  )
  wrapper = custom_target(
    input: signatures,
    output: name + 'module.c',
    command: [py, '-m', 'numpy.f2py', '@INPUT@', '--quiet', '--build-dir', '@OUTDIR@'],
  )
  # Export only the entry point, so that no other library's routine can stand in for ours.
  exports = []
  if host_machine.system() == 'darwin'
    exports = ['-Wl,-exported_symbol,_PyInit_' + name]
  elif host_machine.system() != 'windows'
    exports = ['-Wl,--version-script=' + meson.current_source_dir() / 'fortran/exports.map']
  endif
  py.extension_module(
    name, core_sources, wrapper, 'fortran/native.c', 'fortran/python_loop.c',
    numpy_paths[1] / 'fortranobject.c',
    c_args: ['-I' + numpy_paths[0], '-I' + numpy_paths[1]],
    fortran_args: flags + same_bits,
    link_args: exports,
    link_language: 'fortran',
    install: true,
    subdir: 'popt',
  )
endforeach

caches = run_command(
  py, '-c', 'import pathlib; [print(p.relative_to("popt").parent / "__pycache__") ' +
  'for p in pathlib.Path("popt").rglob("__init__.py")]',
  check: true,
).stdout().split()
install_subdir(
  'popt',
  install_dir: py.get_install_dir(),
  exclude_directories: caches,
  install_tag: 'python-runtime',
)
