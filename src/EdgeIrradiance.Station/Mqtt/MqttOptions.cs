namespace EdgeIrradiance.Station.Mqtt;

/// <summary>The <c>Mqtt</c> section of the configuration.</summary>
internal sealed class MqttOptions
{
    public string? Url { get; set; }

    public void Validate()
    {
        if (Url is "")
        {
            throw new InputException("Mqtt:Url is empty. Give an address, or remove the setting.");
        }
    }
}
