/** m/s */
export const SPEED_OF_LIGHT = 299_792_458;
/** Ω, CODATA 2018. */
export const VACUUM_IMPEDANCE = 376.730313668;
/** F/m */
export const VACUUM_PERMITTIVITY = 1 / (VACUUM_IMPEDANCE * SPEED_OF_LIGHT);
