# GMP's portable C, and of that only the integers and the random numbers that Polysetl calls for.
# When a link misses a function of GMP, add its file here.
set(gmp ${SOURCES}/gmp)

set(general assert errno extract-dbl invalid memory mp_clz_tab mp_dv_tab mp_minv_tab mp_set_fns
    tal-reent)
set(integers add add_ui aorsmul_i clear clrbit cmp cmp_d export fits_slong get_d_2exp get_si get_str
    import init init2 iset limbs_read mod mul mul_ui n_pow_ui neg pow_ui realloc realloc2 roinit_n
    set set_d set_si set_str set_ui setbit size sizeinbase sub sub_ui tdiv_q tdiv_q_2exp tdiv_r
    tdiv_r_2exp tstbit urandomm)
set(limbs add add_1 add_n addmul_1 bdiv_dbm1c bdiv_q_1 cmp compute_powtab dcpi1_div_q dcpi1_div_qr
    dcpi1_divappr_q div_q dive_1 divrem_1 divrem_2 get_d get_str invertappr lshift lshiftc mu_div_q
    mu_div_qr mu_divappr_q mul mul_1 mul_basecase mul_fft mul_n mulmod_bnm1 nussbaumer_mul
    pre_divrem_1 rshift sbpi1_div_q sbpi1_div_qr sbpi1_divappr_q set_str sqr sqr_basecase
    sqrmod_bnm1 sub sub_1 sub_n submul_1 tdiv_qr zero_p)
set(random randbui randclr randdef randmt randmts randmui randsd)
list(TRANSFORM general REPLACE .+ ${gmp}/\\0.c)
list(TRANSFORM integers REPLACE .+ ${gmp}/mpz/\\0.c)
list(TRANSFORM limbs REPLACE .+ ${gmp}/mpn/generic/\\0.c)
list(TRANSFORM random REPLACE .+ ${gmp}/rand/\\0.c)
file(GLOB toom_cook ${gmp}/mpn/generic/toom*.c)
list(FILTER toom_cook EXCLUDE REGEX "toom(52|54|62)_mul|mulmid")

set(GMP_LIMB_BITS 64)
foreach(name GMP_NAIL_BITS HAVE_HOST_CPU_FAMILY_power HAVE_HOST_CPU_FAMILY_powerpc LIBGMP_DLL)
  set(${name} 0)
endforeach()
configure_file(${gmp}/gmp-h.in gmp.h @ONLY)
configure_file(gmp_config.h config.h COPYONLY)

# GMP's tables are printed by programs of its own, which run on this machine.
foreach(name bases fac fib)
  add_custom_command(OUTPUT gen-${name} COMMAND cc -w ${gmp}/gen-${name}.c -o gen-${name} -lm)
endforeach()
add_custom_command(
  OUTPUT mp_bases.c mp_bases.h fac_table.h fib_table.h
  COMMAND ./gen-bases table 64 0 > mp_bases.c
  COMMAND ./gen-bases header 64 0 > mp_bases.h
  COMMAND ./gen-fac 64 0 > fac_table.h
  COMMAND ./gen-fib header 64 0 > fib_table.h
  DEPENDS gen-bases gen-fac gen-fib)

add_library(gmp ${general} ${integers} ${limbs} ${toom_cook} ${random} mp_bases.c)
target_include_directories(gmp PRIVATE ${PROJECT_BINARY_DIR} ${gmp} ${gmp}/mpn/generic)
target_compile_definitions(gmp PRIVATE __GMP_WITHIN_GMP)
install(FILES ${PROJECT_BINARY_DIR}/gmp.h DESTINATION include)
