{%- let spec = model.spec -%}
{%- let name = model.about.c_name() -%}
/** {{ self::summary(model.about) }} */
{%- if self.has_extras() %}
struct lcdkit_{{ own }}whole_{{ name }}_ {
    lcdkit_adapter adapter;
    lcdkit_adapter_extras extras;
};
LCDKIT_IN_RAM_(struct lcdkit_{{ own }}whole_{{ name }}_, lcdkit_{{ own }}adapter_{{ name }}_, ) = { {
    2,
{%- else %}
LCDKIT_CONSTANT_(lcdkit_adapter, lcdkit_adapter_{{ name }}, ) = {
    1,
{%- endif %} {{ spec.chip }}, {{ spec.i2c_max_khz }}, {{ spec.i2c_address }}, {{ spec.rs }}, {{ spec.rw }}, {{ spec.e1 }}, {{ spec.e2 }}, {{ self::braces(spec.data.iter()) }}, {{ spec.backlight }}, {{ spec.backlight_low }}, {{ spec.has_register }}, {{ spec.register }}, {{ spec.setup.len() }}, {{ self::table(spec.setup.clone()) }},
{%- if self.has_extras() %}
}, {{ self::extras(model.extras) }} };
#define lcdkit_{{ own }}adapter_{{ name }} (lcdkit_{{ own }}adapter_{{ name }}_.adapter)
{%- else %}
};
{%- endif %}
