/* Defines the function OWN, if that is a macro. */
#ifdef OWN
void OWN(void) {}
#endif
