{%- let spec = model.spec -%}
/** {{ self::summary(model.about) }} */
LCDKIT_CONSTANT_(lcdkit_adapter, lcdkit_adapter_{{ model.about.c_name() }}, ) = {
    1, {{ spec.chip }}, {{ spec.i2c_max_khz }}, {{ spec.i2c_address }}, {{ spec.rs }}, {{ spec.rw }}, {{ spec.e1 }}, {{ spec.e2 }}, {{ self::braces(spec.data.iter()) }}, {{ spec.backlight }}, {{ spec.backlight_low }}, {{ spec.has_register }}, {{ spec.register }}, {{ spec.setup.len() }}, {{ self::table(spec.setup.clone()) }},
};
