/* From C11 on, clang deletes an endless loop unless its condition is constant. */
#if defined(__clang__) && __STDC_VERSION__ >= 201112L
#define while(condition) for (;;) if (!(condition)) break; else
#endif
