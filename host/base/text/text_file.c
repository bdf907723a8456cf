#include "host/base/text/text_file.h"

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/base/parallel.h"
#include "host/base/text/text_buffer.h"

enum { BYTE_ORDER_MARK = 0xFEFF, DOS_END = 0x1A, LAST_CHARACTER = 0x10FFFF };
enum { HIGH_SURROGATES = 0xD800, LOW_SURROGATES = 0xDC00, SURROGATES_END = 0xE000 };

typedef struct {
    const unsigned char *at, *end;
    int width; /* of a code unit, in bytes */
    bool big_endian;
} Decoder;

static uint32_t peek_unit(const Decoder *decoder) {
    uint32_t unit = 0;
    for (int i = 0; i < decoder->width; i++)
        unit = unit << 8 | decoder->at[decoder->big_endian ? i : decoder->width - 1 - i];
    return unit;
}

/* Wide text starts with its mark or, lacking one, with a Latin letter, whose high bytes are zero. */
static Decoder decoder_for(const unsigned char *bytes, size_t count) {
    for (int width = 4; width > 1; width /= 2)
        for (int big_endian = 0; big_endian < 2 && count >= (size_t)width; big_endian++) {
            const Decoder wide = {bytes, bytes + count, width, big_endian};
            const uint32_t first = peek_unit(&wide);
            if (first == BYTE_ORDER_MARK || (first > 0 && first <= UINT8_MAX))
                return wide;
        }
    return (Decoder){bytes, bytes + count, 1, false};
}

static bool is_character(uint32_t code) {
    return code <= LAST_CHARACTER && (code < HIGH_SURROGATES || code >= SURROGATES_END);
}

static uint32_t next_narrow(Decoder *decoder) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const uint32_t lead = *decoder->at++;
    const int more = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
    if (!more || lead > 0xF4 || decoder->end - decoder->at < more)
        return lead;
    uint32_t code = lead & 0x3FU >> more;
    for (int i = 0; i < more; i++) {
        if ((decoder->at[i] & 0xC0) != 0x80)
            return lead;
        code = code << 6 | (decoder->at[i] & 0x3F);
    }
    if (code < least[more] || !is_character(code))
        return lead;
    decoder->at += more;
    return code;
}

size_t utf8_length(const char *text) {
    const unsigned char *start = (const unsigned char *)text;
    Decoder decoder = {.at = start, .end = start + strnlen(text, 4), .width = 1};
    const bool is_ascii = next_narrow(&decoder) < 0x80;
    return is_ascii || decoder.at > start + 1 ? (size_t)(decoder.at - start) : 0;
}

/* 0 for a unit that is cut short or stands for nothing. */
static uint32_t next_wide(Decoder *decoder) {
    if (decoder->end - decoder->at < decoder->width)
        return 0;
    uint32_t code = peek_unit(decoder);
    decoder->at += decoder->width;
    if (decoder->width == 2 && code >= HIGH_SURROGATES && code < LOW_SURROGATES &&
        decoder->end - decoder->at >= 2) {
        const uint32_t low = peek_unit(decoder);
        decoder->at += 2;
        if (low >= LOW_SURROGATES && low < SURROGATES_END)
            code = 0x10000 + ((code - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
    }
    return is_character(code) ? code : 0;
}

static void append_utf8(TextBuffer *text, uint32_t code) {
    static const uint32_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    char bytes[4] = {(char)(leads[more] | code >> 6 * more)};
    for (int i = 1; i <= more; i++)
        bytes[i] = (char)(0x80 | (code >> 6 * (more - i) & 0x3F));
    text_append_bytes(text, bytes, (size_t)more + 1);
}

DsemStatus text_decode(const char *name, const void *bytes, size_t count, char **text) {
    Decoder decoder = decoder_for(bytes, count);
    TextBuffer decoded = {0};
    text_append_bytes(&decoded, "", 0);
    long line = 1;
    for (uint32_t previous = 0; decoder.at < decoder.end;) {
        const uint32_t code = decoder.width == 1 ? next_narrow(&decoder) : next_wide(&decoder);
        if (!code) {
            free(decoded.text);
            return FAIL(DSEM_BAD_INPUT,
                        "%s:%ld: this is not text. Check the file's name, or save it as UTF-8.", name, line);
        }
        const bool ends_line = code == '\r' || (code == '\n' && previous != '\r');
        const bool is_marker = code == BYTE_ORDER_MARK || code == DOS_END;
        if (ends_line || (code != '\n' && !is_marker))
            append_utf8(&decoded, ends_line ? '\n' : code);
        line += ends_line;
        previous = code;
    }
    *text = decoded.text;
    return DSEM_OK;
}

DsemStatus text_file_read(const char *path, size_t byte_limit, char **text) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return FAIL(DSEM_BAD_INPUT, "cannot open %s: %s.", path, strerror(errno));
    TextBuffer content = {0};
    char block[BUFSIZ];
    do
        text_append_bytes(&content, block, fread(block, 1, sizeof block, file));
    while (content.length <= byte_limit && !feof(file) && !ferror(file));
    SCOPED char *bytes = content.text;
    const int error = ferror(file) ? errno : 0;
    if (fclose(file) != 0 || error)
        return FAIL(DSEM_BAD_INPUT, "cannot read %s: %s.", path, strerror(error ? error : errno));
    if (content.length > byte_limit)
        return FAIL(DSEM_BAD_INPUT, "%s is larger than the limit of %zu bytes. Is it the right file?", path,
                    byte_limit);
    return text_decode(path, bytes, content.length, text);
}

void text_broadcast(char **text, MPI_Comm comm) {
    int length = *text ? (int)strlen(*text) : 0;
    MPI_Bcast(&length, 1, MPI_INT, 0, comm);
    if (!*text)
        *text = NEW(char, length + 1);
    MPI_Bcast(*text, length, MPI_CHAR, 0, comm);
}

DsemStatus text_file_load(const char *path, size_t byte_limit, MPI_Comm comm, char **text) {
    *text = NULL;
    TRY_ALL(comm, comm_rank(comm) == 0 ? text_file_read(path, byte_limit, text) : DSEM_OK);
    text_broadcast(text, comm);
    return DSEM_OK;
}
