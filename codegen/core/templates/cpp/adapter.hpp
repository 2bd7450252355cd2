{%- let spec = model.spec -%}
/** {{ c::summary(model.about) }} */
struct {{ self::name(model.about) }} {
    static constexpr uint8_t enables = {% if spec.e2 == 0 %}1{% else %}2{% endif %}, address = {{ "{:#04X}"|format(spec.i2c_address) }}, otherAddress = {{ "{:#04X}"|format(self::other_address(spec)) }};
    static constexpr uint16_t spiKhz = {{ self::spi_khz(model) }}, spiMode = 0;
    static const lcdkit_adapter *adapter() { return &lcdkit_adapter_{{ model.about.c_name() }}; }
};
