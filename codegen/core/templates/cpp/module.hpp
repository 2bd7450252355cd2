{%- let prefix = c::prefix(model.about) -%}
{%- let spec = model.spec -%}
/** {{ c::summary(model.about) }} */
struct {{ self::name(model.about) }} {
    static constexpr uint8_t rows = {{ spec.rows }}, columns = {{ spec.columns }}, controllers = {{ spec.controllers }}, slots = {{ model.dialect.slots }};
    static constexpr bool hasPins = {{ model.is_parallel() }}, hasI2c = {{ spec.i2c_address != 0 }}, hasSpi = {{ model.dialect.spi != 0 }}, spiHasRs = {{ model.dialect.spi == 1 }};
    static constexpr bool hasContrast = {{ model.has_contrast }}, hasBrightness = {{ model.dialect.brightness != 0 }}, hasColor = {{ model.dialect.color_address != 0 }};
    static constexpr uint16_t setupNs = {{ spec.setup_ns }}, highNs = {{ spec.high_ns }}, lowNs = {{ spec.low_ns }}, spiKhz = {{ model.protocol.spi_max_khz }}, spiMode = {{ model.protocol.spi_mode }};
    static const lcdkit_module *module() { return {{ prefix }}_MODULE_; }
    static const lcdkit_rom *rom() { return {{ prefix }}_ROM_(TABLES_); }
};
