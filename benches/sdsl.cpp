// A C interface to sdsl's rrr_vector<63> and its wt_huff, for src/bin/compare/entrants/sdsl.rs.

#include <sdsl/rrr_vector.hpp>
#include <sdsl/wavelet_trees.hpp>

using Rrr = sdsl::rrr_vector<63>;
using Tree = sdsl::wt_huff<Rrr>;

extern "C" {

Tree *sdsl_new(const uint8_t *symbols, size_t len) noexcept {
    sdsl::int_vector<8> text(len);
    std::copy(symbols, symbols + len, text.begin());
    auto tree = new Tree();
    sdsl::construct_im(*tree, text);
    return tree;
}

uint64_t sdsl_bytes(const Tree *tree) noexcept { return sdsl::size_in_bytes(*tree); }

// The loop is on this side, so that the compiler can inline each access.
void sdsl_get(const Tree *tree, const uint64_t *indexes, uint32_t *symbols, size_t count) noexcept {
    for (size_t i = 0; i < count; i++) {
        symbols[i] = indexes[i] < tree->size() ? (*tree)[indexes[i]] : 0;
    }
}

void sdsl_free(Tree *tree) noexcept { delete tree; }

Rrr *sdsl_rrr_new(const uint64_t *keys, size_t len, uint64_t universe) noexcept {
    sdsl::bit_vector plain(universe, 0);
    for (size_t i = 0; i < len; i++) {
        if (keys[i] < universe) plain[keys[i]] = 1;
    }
    return new Rrr(plain);
}

uint64_t sdsl_rrr_bytes(const Rrr *set) noexcept { return sdsl::size_in_bytes(*set); }

void sdsl_rrr_contains(const Rrr *set, const uint64_t *queries, bool *found, size_t count) noexcept {
    for (size_t i = 0; i < count; i++) {
        found[i] = queries[i] < set->size() && (*set)[queries[i]];
    }
}

void sdsl_rrr_free(Rrr *set) noexcept { delete set; }
}
