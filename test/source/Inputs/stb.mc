/* Draws, encodes and decodes a picture. The other libraries are only compiled. */
#define STB_DS_IMPLEMENTATION
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_PERLIN_IMPLEMENTATION
#define STB_RECT_PACK_IMPLEMENTATION
#define STB_SPRINTF_IMPLEMENTATION
#define STB_TRUETYPE_IMPLEMENTATION
#include "stb_ds.h"
#include "stb_image.h"
#include "stb_image_write.h"
#include "stb_perlin.h"
#include "stb_rect_pack.h"
#include "stb_sprintf.h"
#include "stb_truetype.h"
#include "stb_vorbis.h"

enum { SIDE = 32 };

#ifdef MONITOR
monitor Tally {
#endif
    struct { int key, value; } *counts;
    int *order;
#ifdef MONITOR
    entry int add(int key) {
#else
    int Tally_add(int key) {
#endif
        int seen = hmget(counts, key);
        hmput(counts, key, seen + 1);
        arrput(order, key);
        return seen + (int)hmlen(counts) + arrlast(order);
    }
#ifdef MONITOR
}
#endif

int main(void) {
    unsigned char pixels[SIDE * SIDE];
    for (int i = 0; i < SIDE * SIDE; i++)
        pixels[i] = 128 + 100 * stb_perlin_noise3(i % SIDE / 7.f, i / SIDE / 7.f, 0, 0, 0, 0);
    int length, width, height, channels, sum = 0;
    unsigned char *png = stbi_write_png_to_mem(pixels, SIDE, SIDE, SIDE, 1, &length);
    unsigned char *decoded = stbi_load_from_memory(png, length, &width, &height, &channels, 1);
    for (int i = 0; i < width * height; i++) sum += Tally_add(decoded[i]);
    char line[80];
    stbsp_sprintf(line, "%d bytes, sum %'d", length, sum);
    puts(line);
    return memcmp(decoded, pixels, sizeof pixels) != 0;
}
