project(
  'spona-popt',
  version: '0.3.0',
  license: 'BSD-3-Clause',
  meson_version: '>=1.2',
  default_options: ['buildtype=release'],
)

py = import('python').find_installation(pure: false)

# Without a compiler, popt installs as pure Python and runs on the reference. But meson answers
# "no" for a compiler that is broken too. So one that the environment names, or that is on the
# PATH, is required to work. Fortran comes first, since without it the C compiler is of no use.
has_core = not get_option('core').disabled()
foreach compiler : [
  ['fortran', 'FC', ['gfortran', 'flang', 'flang-new', 'nvfortran', 'ifx', 'ifort']],
  ['c', 'CC', ['cc', 'gcc', 'clang']],
]
  if has_core
    named = run_command(py, '-c', 'import os, sys; print(os.getenv(sys.argv[1], ""))', compiler[1], check: true)
    present = named.stdout().strip() != '' or find_program(compiler[2], required: false).found()
    has_core = add_languages(compiler[0], native: false, required: present or get_option('core').enabled())
  endif
endforeach

caches = run_command(
  py, '-c', 'import pathlib; [print(p.relative_to("popt").parent / "__pycache__") ' +
  'for p in pathlib.Path("popt").rglob("__init__.py")]',
  check: true,
).stdout().split()
install_subdir(
  'popt',
  install_dir: py.get_install_dir(pure: not has_core),
  exclude_directories: caches,
  install_tag: 'python-runtime',
)

if not has_core
  warning('The Fortran core is not built, so popt will run on its slow pure-Python reference.')
  subdir_done()
endif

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

sources = run_command(
  py, '-c', 'import pathlib; [print(p.as_posix()) for p in sorted(pathlib.Path("fortran").glob("[!.]*"))]',
  check: true,
).stdout().splitlines()
core_sources = []
# Meson does not follow INCLUDE. A flag that changes with the included files recompiles their users.
included = '-DPOPT_INCLUDED=0'
foreach source : sources
  if source.endswith('.f') or source.endswith('.c')
    core_sources += source
  elif source.endswith('.inc')
    included += import('fs').hash(source, 'sha256').substring(0, 8)
  endif
endforeach

# Since the sources are arguments here, a change to any of them makes meson read this file again.
fingerprint = run_command(
  py, '-c', 'import pathlib, runpy; loader = runpy.run_path("popt/_fortran/loader.py"); ' +
  'print(loader["fingerprint"](pathlib.Path("fortran")))', files(sources),
  check: true,
).stdout().strip()

numpy_paths = run_command(
  py, '-c', 'import numpy, numpy.f2py; print(numpy.get_include()); print(numpy.f2py.get_include())',
  check: true,
).stdout().strip().splitlines()

# The same sources twice on x86-64: popt/_fortran/loader.py picks a module by the processor.
# Not on Windows, where GCC does not align the stack for AVX (its bug 54412).
variants = {'_core': []}
windows = host_machine.system() == 'windows'
if host_machine.cpu_family() == 'x86_64' and not windows and fortran.has_argument('-mavx2')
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
  linking = []
  if host_machine.system() == 'darwin'
    linking = ['-Wl,-exported_symbol,_PyInit_' + name]
  elif not windows
    linking = ['-Wl,--version-script=' + meson.current_source_dir() / 'fortran/exports.map']
  elif fortran.get_id() == 'gcc'
    # Python does not search the PATH for MinGW's libraries, so they go inside the module.
    linking = ['-static']
  endif
  py.extension_module(
    name, core_sources, wrapper, numpy_paths[1] / 'fortranobject.c',
    c_args: ['-I' + numpy_paths[0], '-I' + numpy_paths[1]],
    fortran_args: flags + [included] + same_bits,
    link_args: linking,
    link_language: 'fortran',
    install: true,
    subdir: 'popt',
  )
endforeach
