using EdgeIrradiance.Station.Mqtt.Brokers;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeIrradiance.Station.Mqtt;

internal static class MqttServices
{
    public static IServiceCollection AddMqtt(this IServiceCollection services, MqttOptions options)
    {
        services.AddSingleton(options).AddSingleton(_ => new BrokerLocator(options));
        return services;
    }
}
