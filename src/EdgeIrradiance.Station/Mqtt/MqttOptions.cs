using EdgeIrradiance.Station.Mqtt.Brokers;

namespace EdgeIrradiance.Station.Mqtt;

/// <summary>The <c>Mqtt</c> section of the configuration.</summary>
internal sealed class MqttOptions : BrokerOptions
{
    /// <summary>Whether each sample is published. They are most of the traffic on a metered link.</summary>
    public bool PublishSamples { get; set; } = true;
}
