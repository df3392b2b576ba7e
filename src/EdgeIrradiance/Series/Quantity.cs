namespace EdgeIrradiance.Series;

/// <summary>What a column of a series holds.</summary>
public enum Quantity
{
    /// <summary>Global horizontal irradiance, W/m².</summary>
    Ghi,

    /// <summary>Direct normal irradiance, W/m².</summary>
    Dni,

    /// <summary>Diffuse horizontal irradiance, W/m².</summary>
    Dhi,

    /// <summary>Air temperature, °C.</summary>
    TempAir,

    /// <summary>Wind speed, m/s.</summary>
    WindSpeed,
}
